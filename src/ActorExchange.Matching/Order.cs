using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

/// <summary>A new order. Prices are counts of ticks, and quantities counts of lots.</summary>
/// <param name="Key">The order's account and id.</param>
/// <param name="Side">Whether it buys or sells.</param>
/// <param name="Price">The limit, or null for a market order.</param>
/// <param name="Quantity">How much to trade.</param>
public readonly record struct Order(OrderKey Key, Side Side, long? Price, long Quantity)
{
    // Each would take eight bytes more as a nullable, and every order is built on the stack.
    private readonly long spend, minimum, trail;

    /// <summary>What happens to the part that cannot trade at once.</summary>
    public TimeInForce TimeInForce { get; init; }

    /// <summary>Rejects the order if it would trade on entry.</summary>
    public bool PostOnly
    {
        get => (Flags & OrderFlags.PostOnly) != 0;
        init => Flags = With(OrderFlags.PostOnly, value);
    }

    /// <summary>Rests unseen by the depth, and trades after every shown order at its price.</summary>
    public bool Hidden
    {
        get => (Flags & OrderFlags.Hidden) != 0;
        init => Flags = With(OrderFlags.Hidden, value);
    }

    /// <summary>Expires at the next <see cref="OrderBook.Close"/>.</summary>
    public bool Day
    {
        get => (Flags & OrderFlags.Day) != 0;
        init => Flags = With(OrderFlags.Day, value);
    }

    /// <summary>For an immediate-or-cancel or a market order: it trades at least this much, or nothing.</summary>
    public long? Minimum
    {
        get => HasMinimum ? minimum : null;
        init => (HasMinimum, minimum) = (value.HasValue, value.GetValueOrDefault());
    }

    /// <summary>Makes a stop that stays this many ticks behind the best price since its entry.</summary>
    public long? Trail
    {
        get => HasTrail ? trail : null;
        init => (HasTrail, trail) = (value.HasValue, value.GetValueOrDefault());
    }

    /// <summary>Makes an iceberg, which shows at most this quantity at a time.</summary>
    public long? Show { get; init; }

    /// <summary>Keeps the order outside the book until a trade reaches this price.</summary>
    public long? Stop { get; init; }

    /// <summary>What to do instead of trading with the same account.</summary>
    public SelfTradePrevention SelfTradePrevention { get; init; }

    /// <summary>When the order expires, on the clock that the caller gives the book.</summary>
    public long? Until { get; init; }

    internal OrderFlags Flags { get; init; }

    /// <summary>The most that a market buy may pay, as a sum of ticks times whole lots.</summary>
    internal long? Spend
    {
        get => HasSpend ? spend : null;
        init => (HasSpend, spend) = (value.HasValue, value.GetValueOrDefault());
    }

    internal bool HasSpend { get; private init; }

    internal bool HasMinimum { get; private init; }

    internal bool HasTrail { get; private init; }

    internal bool IsStop => Stop is not null || HasTrail;

    /// <summary>Whether it is content to wait for an auction, as a plain market order is.</summary>
    internal bool CanJoinCall => TimeInForce == TimeInForce.GoodTillCancel && !HasSpend && !HasMinimum;

    /// <summary>Unless it can trade this much at once, it trades nothing.</summary>
    internal long LeastFill => TimeInForce == TimeInForce.FillOrKill ? Quantity : minimum;

    internal bool IsMarketBuy => Price is null && Side == Side.Buy;

    internal bool CanRest => Price is not null && TimeInForce == TimeInForce.GoodTillCancel;

    /// <summary>The worst rank on the opposite side that it may trade with.</summary>
    internal ulong Limit => Price is { } price ? Rank.Of(Side.Opposite(), price) : Rank.Worst;

    /// <summary>How much of an open quantity it shows at a time.</summary>
    internal long SliceOf(long open) => Hidden ? 0 : Show is { } slice ? Math.Min(slice, open) : open;

    internal bool MustNotTradeWith(in OrderEntry resting) =>
        SelfTradePrevention != SelfTradePrevention.None && Key.Account == resting.Account;

    private OrderFlags With(OrderFlags flag, bool isOn) => isOn ? Flags | flag : Flags & ~flag;
}
