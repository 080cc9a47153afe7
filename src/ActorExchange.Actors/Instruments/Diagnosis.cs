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
            order = old with { Price = command.Price, Quantity = command.Quantity };
        }

        return rejection switch
        {
            Reason.Quantity => OfQuantity(order.Quantity, order.Spend),
            Reason.Price => OfPrice(order.Price, PriceTooLong, PriceBelowBand, PriceAboveBand, PriceOffTick)
                ?? OfPrice(order.Stop, StopTooLong, StopBelowBand, StopAboveBand, StopOffTick)
                ?? default,
            Reason.Options => OfOptions(order),
            Reason.WouldCross => order.Side == Side.Buy
                ? new(CrossesAsk, order.Price, spec.PriceOut(book.BestPrice(Side.Sell)))
                : new(CrossesBid, order.Price, spec.PriceOut(book.BestPrice(Side.Buy))),
            _ => default,
        };
    }

    private static bool IsAbove(Amount amount, Amount bound) => amount.ToDecimal() > bound.ToDecimal();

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
    private Fault OfOptions(in PackedCommand order) =>
        EntryChecks.ConflictIn(spec.OrderIn(order)) is not (None or TooManySlices) and var conflict
            ? new(conflict)
            : OfShow(order.Show, order.Quantity);

    private Fault OfShow(Amount show, Amount quantity) =>
        show == Amount.OutOfRange ? new(ShowTooLong)
        : show.Units <= 0 ? new(ShowNotPositive, show)
        : IsAbove(show, quantity) ? new(ShowAboveQuantity, show, quantity)
        : spec.QuantityIn(show) == Amount.OffStep ? new(ShowOffLot, show, spec.Lot)
        : new(TooManySlices, quantity, show);
}
