using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol;

/// <summary>Places a new order.</summary>
/// <param name="Id">Any number that the account has never used for an order.</param>
/// <param name="Symbol">The instrument: 1 to 32 printable ASCII characters.</param>
/// <param name="Side">Whether to buy or sell.</param>
/// <param name="Price">The limit, on the instrument's tick, or null for a market order.</param>
/// <param name="Quantity">How much to trade, on the instrument's lot.</param>
public sealed record PlaceOrder(ulong Id, string Symbol, Side Side, decimal? Price, decimal Quantity) : Command
{
    /// <summary>What happens to the part that cannot trade at once.</summary>
    public TimeInForce TimeInForce { get; init; }

    /// <summary>Rejects the order if it would trade on entry.</summary>
    public bool PostOnly { get; init; }

    /// <summary>Rests unseen by market data, and trades after every shown order at its price.</summary>
    public bool Hidden { get; init; }

    /// <summary>Expires after the instrument's next close. The instrument needs a schedule.</summary>
    public bool Day { get; init; }

    /// <summary>For an immediate-or-cancel or a market order: it trades at least this much, or nothing.</summary>
    public decimal? Minimum { get; init; }

    /// <summary>Makes a stop that stays this far behind the best price since its entry.</summary>
    public decimal? Trail { get; init; }

    /// <summary>Makes an iceberg, which shows at most this quantity at a time.</summary>
    public decimal? Show { get; init; }

    /// <summary>Keeps the order outside the book until a trade reaches this price.</summary>
    public decimal? Stop { get; init; }

    /// <summary>For a market buy: the most to pay in all, as the sum of price times quantity.</summary>
    public decimal? Spend { get; init; }

    /// <summary>What to do instead of trading with the same account.</summary>
    public SelfTradePrevention SelfTradePrevention { get; init; }

    /// <summary>When the order expires.</summary>
    public DateTimeOffset? Until { get; init; }

    /// <summary>The same order with the options that a packed one has.</summary>
    internal PlaceOrder WithOptionsOf(in PackedCommand order) => this with
    {
        TimeInForce = order.TimeInForce,
        PostOnly = (order.Flags & OrderFlags.PostOnly) != 0,
        Hidden = (order.Flags & OrderFlags.Hidden) != 0,
        Day = (order.Flags & OrderFlags.Day) != 0,
        Minimum = order.Minimum.ToNullableDecimal(),
        Trail = order.Trail.ToNullableDecimal(),
        Show = order.Show.ToNullableDecimal(),
        Stop = order.Stop.ToNullableDecimal(),
        Spend = order.Spend.ToNullableDecimal(),
        SelfTradePrevention = order.SelfTradePrevention,
        Until = order.Until != 0 ? new DateTimeOffset(order.Until, TimeSpan.Zero) : null,
    };

    internal override PackedCommand Pack() => new()
    {
        Kind = CommandKind.Place,
        Id = Id,
        Symbol = Packed.Symbol.From(Symbol),
        Side = Side,
        Price = Amount.From(Price),
        Quantity = Amount.From(Quantity),
        TimeInForce = TimeInForce,
        Flags = (PostOnly ? OrderFlags.PostOnly : 0) | (Hidden ? OrderFlags.Hidden : 0) | (Day ? OrderFlags.Day : 0),
        Minimum = Amount.From(Minimum),
        Trail = Amount.From(Trail),
        Show = Amount.From(Show),
        Stop = Amount.From(Stop),
        Spend = Amount.From(Spend),
        SelfTradePrevention = SelfTradePrevention,
        Until = Until is { } until ? Math.Max(until.UtcTicks, 1) : 0,
    };
}
