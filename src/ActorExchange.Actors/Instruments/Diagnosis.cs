using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Matching.Rules;
using ActorExchange.Matching.Storage;
using ActorExchange.Protocol.Packed;
using static ActorExchange.Matching.FaultKind;

namespace ActorExchange.Actors.Instruments;

/// <summary>
/// Finds the rule behind a rejection. The book has already decided, and knows only whole ticks and lots; this looks at
/// the numbers as they were sent.
/// </summary>
internal readonly struct Diagnosis(InstrumentSpec spec, BookView book)
{
    public Fault Of(in PackedCommand command, int slot, Reason rejection)
    {
        var order = command;
        if (command.Kind == CommandKind.Modify && book.TryGetOrder(slot, out var open))
        {
            var old = spec.OrderOut(open.Order);
            if (rejection == Reason.Quantity && command.IfOpen.IsPresent && command.IfOpen != old.Quantity)
                return new(OpenQuantityChanged, command.IfOpen, old.Quantity);
            if (rejection == Reason.UnknownOrder)
                return new(WaitingStop);
            if (rejection == Reason.Auction)
                return new(MarketInCall);
            if (rejection == Reason.Options && command.Stop.IsPresent && !open.IsWaiting)
                return new(NotWaiting);
            if (rejection == Reason.Options && command.Price.IsPresent != old.Price.IsPresent)
                return new(StopChangesKind);
            order = old with { Price = command.Price, Quantity = command.Quantity, Stop = command.Stop };
        }

        return rejection switch
        {
            Reason.Quantity => OfQuantity(order.Quantity, order.Spend),
            Reason.Price => OfPrice(order.Price, PriceTooLong, PriceBelowBand, PriceAboveBand, PriceOffTick)
                ?? OfPrice(order.Stop, StopTooLong, StopBelowBand, StopAboveBand, StopOffTick)
                ?? (order.Trail.IsPresent ? new(TrailNotTicks, Bound: spec.Tick) : default),
            Reason.Options => OfOptions(order),
            Reason.WouldCross => OfCrossing(order.Side, order.Price),
            _ => default,
        };
    }

    private static bool IsAbove(Amount amount, Amount bound) => amount.ToDecimal() > bound.ToDecimal();

    // If only a hidden order is in the way, there is no price to quote.
    private Fault OfCrossing(Side side, Amount price) =>
        (side, spec.PriceOut(book.BestPrice(side.Opposite()))) switch
        {
            (Side.Buy, { IsPresent: true } ask) when !IsAbove(ask, price) => new(CrossesAsk, price, ask),
            (Side.Sell, { IsPresent: true } bid) when !IsAbove(price, bid) => new(CrossesBid, price, bid),
            _ => default,
        };

    private Fault OfQuantity(Amount quantity, Amount spend)
    {
        var maximum = spec.QuantityOut(spec.Limits.MaxQuantity);
        return quantity == Amount.OutOfRange ? new(QuantityTooLong)
            : quantity.Units <= 0 ? new(QuantityNotPositive, quantity)
            : IsAbove(quantity, maximum) ? new(QuantityAboveMaximum, quantity, maximum)
            : spec.QuantityIn(quantity) == Amount.OffStep ? new(QuantityOffLot, quantity, spec.Lot)
            : spend.IsPresent && spec.SpendIn(spend) == Amount.OffStep ? OfSpend(spend)
            : new(SideFull, quantity, spec.QuantityOut(long.MaxValue));
    }

    private Fault OfSpend(Amount spend) =>
        spend.Units <= 0 && spend != Amount.OutOfRange ? new(SpendNotPositive, spend)
        : spec.Funding?.Quote is { } quote && spend.Scale > quote.Decimals ? new(SpendTooFine, spend, quote.AmountOf(1))
        : new(SpendTooLarge);

    private Fault? OfPrice(Amount price, FaultKind tooLong, FaultKind below, FaultKind above, FaultKind offTick)
    {
        var (lowest, highest) = (spec.PriceOut(spec.Limits.MinPrice), spec.PriceOut(spec.Limits.MaxPrice));
        return !price.IsPresent ? null
            : price == Amount.OutOfRange ? new(tooLong)
            : IsAbove(lowest, price) ? new(below, price, lowest)
            : IsAbove(price, highest) ? new(above, price, highest)
            : spec.PriceIn(price) == Amount.OffStep ? new(offTick, price, spec.Tick)
            : null;
    }

    // What is wrong with the shown quantity itself is in its decimals, which the book never sees.
    private Fault OfOptions(in PackedCommand order) => EntryChecks.ConflictIn(spec.OrderIn(order)) switch
    {
        None when (order.Flags & OrderFlags.Day) != 0 && spec.Day.Schedule is null => new(DayWithoutSchedule),
        None or TooManySlices => OfShow(order.Show, order.Quantity),
        MinimumOutOfRange => new(MinimumOutOfRange, Bound: order.Quantity),
        var conflict => new(conflict),
    };

    private Fault OfShow(Amount show, Amount quantity) =>
        show == Amount.OutOfRange ? new(ShowTooLong)
        : show.Units <= 0 ? new(ShowNotPositive, show)
        : IsAbove(show, quantity) ? new(ShowAboveQuantity, show, quantity)
        : spec.QuantityIn(show) == Amount.OffStep ? new(ShowOffLot, show, spec.Lot)
        : new(TooManySlices, quantity, show);
}
