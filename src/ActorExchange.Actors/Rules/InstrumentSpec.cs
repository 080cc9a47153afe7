using System.Runtime.CompilerServices;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Rules;

/// <summary>
/// What an instrument accepts, and how its exact decimals become the book's whole numbers. Prices are counted in ticks.
/// Quantities are counted in the lot's last decimal place, so that any total that fits the book fits an amount too.
/// </summary>
internal sealed record InstrumentSpec(Amount Tick, Amount Lot, BookLimits Limits)
{
    public const long DefaultMaxLots = 1_000_000_000_000;

    public static InstrumentSpec Default { get; } =
        new(new Amount(1), new Amount(1), new BookLimits(0, long.MaxValue, DefaultMaxLots));

    /// <summary>Null for an instrument without assets, whose orders need no balance.</summary>
    public Funding? Funding { get; init; }

    public DayTerms Day { get; init; }

    /// <summary>The reverse of <see cref="Describe"/>.</summary>
    public static InstrumentSpec Of(Instrument terms)
    {
        var (tick, lot) = (Amount.From(terms.Tick), Amount.From(terms.Lot));
        var limits = new BookLimits(
            Amount.From(terms.MinPrice).CountOf(tick),
            Amount.From(terms.MaxPrice).CountOf(tick),
            Amount.From(terms.MaxQuantity).CountOf(lot) * lot.Units);
        return new InstrumentSpec(tick, lot, limits)
        {
            Funding = terms is { Base: { } traded, Quote: { } quote }
                ? new Funding(tick, lot, traded, quote, Amount.From(terms.MakerFee), Amount.From(terms.TakerFee))
                : null,
            Day = new DayTerms(terms.Schedule, terms.Collar, terms.CollarSeconds ?? 0),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long PriceIn(Amount price) => price.CountOf(Tick);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long QuantityIn(Amount quantity) =>
        quantity.CountOf(Lot) is not Amount.OffStep and var lots ? lots * Lot.Units : Amount.OffStep;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Amount PriceOut(long ticks) => new(ticks * Tick.Units, Tick.Scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Amount PriceOut(long? ticks) => ticks is { } price ? PriceOut(price) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Amount QuantityOut(long quantity) => new(quantity, Lot.Scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Order OrderIn(in PackedCommand order) => new(
        new OrderKey(order.Account, order.Id),
        order.Side,
        order.Price.IsPresent ? PriceIn(order.Price) : null,
        QuantityIn(order.Quantity))
    {
        TimeInForce = order.TimeInForce,
        Flags = order.Flags,
        Show = order.Show.IsPresent ? QuantityIn(order.Show) : null,
        Stop = order.Stop.IsPresent ? PriceIn(order.Stop) : null,
        Minimum = order.Minimum.IsPresent ? QuantityIn(order.Minimum) : null,
        Trail = order.Trail.IsPresent ? PriceIn(order.Trail) : null,
        Spend = order.Spend.IsPresent ? this.SpendIn(order.Spend) : null,
        SelfTradePrevention = order.SelfTradePrevention,
        Until = order.Until != 0 ? order.Until : null,
    };

    public PackedCommand OrderOut(in Order order) => new()
    {
        Kind = CommandKind.Place,
        Account = order.Key.Account,
        Id = order.Key.Id,
        Side = order.Side,
        Price = PriceOut(order.Price),
        Quantity = QuantityOut(order.Quantity),
        TimeInForce = order.TimeInForce,
        Flags = order.Flags,
        Show = order.Show is { } show ? QuantityOut(show) : default,
        Stop = PriceOut(order.Stop),
        Minimum = order.Minimum is { } least ? QuantityOut(least) : default,
        Trail = PriceOut(order.Trail),
        Spend = order.Spend is { } spend ? this.SpendOut(spend) : default,
        SelfTradePrevention = order.SelfTradePrevention,
        Until = order.Until ?? 0,
    };

    public Instrument Describe(Symbol symbol, bool isHalted = false) => new()
    {
        Symbol = symbol.ToString(),
        Tick = Tick.ToDecimal(),
        Lot = Lot.ToDecimal(),
        MinPrice = PriceOut(Limits.MinPrice).ToDecimal(),
        MaxPrice = PriceOut(Limits.MaxPrice).ToDecimal(),
        MaxQuantity = QuantityOut(Limits.MaxQuantity).ToDecimal(),
        IsHalted = isHalted,
        Schedule = Day.Schedule,
        Collar = Day.Collar,
        CollarSeconds = Day.Collar is null ? null : Day.CollarSeconds,
        Base = Funding?.Base,
        Quote = Funding?.Quote,
        MakerFee = Funding?.MakerFee.ToDecimal() ?? 0,
        TakerFee = Funding?.TakerFee.ToDecimal() ?? 0,
    };
}
