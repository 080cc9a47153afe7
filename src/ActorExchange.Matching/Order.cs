using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

/// <summary>A new order. Prices are counts of ticks, and quantities counts of lots.</summary>
/// <param name="Key">The order's account and id.</param>
/// <param name="Side">Whether it buys or sells.</param>
/// <param name="Price">The limit, or null for a market order.</param>
/// <param name="Quantity">How much to trade.</param>
public readonly record struct Order(OrderKey Key, Side Side, long? Price, long Quantity)
{
    // 0 stands for none, which keeps an order eight bytes smaller than a nullable would.
    private readonly long spendPlusOne;

    /// <summary>What happens to the part that cannot trade at once.</summary>
    public TimeInForce TimeInForce { get; init; }

    /// <summary>Rejects the order if it would trade on entry.</summary>
    public bool PostOnly
    {
        get => (Flags & OrderFlags.PostOnly) != 0;
        init => Flags = value ? Flags | OrderFlags.PostOnly : Flags & ~OrderFlags.PostOnly;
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
        get => HasSpend ? spendPlusOne - 1 : null;
        init => spendPlusOne = value + 1 ?? 0;
    }

    internal bool HasSpend => spendPlusOne != 0;

    internal bool IsMarketBuy => Price is null && Side == Side.Buy;

    internal bool CanRest => Price is not null && TimeInForce == TimeInForce.GoodTillCancel;

    /// <summary>The worst rank on the opposite side that it may trade with.</summary>
    internal ulong Limit => Price is { } price ? Rank.Of(Side.Opposite(), price) : Rank.Worst;

    /// <summary>How much of an open quantity it shows at a time.</summary>
    internal long SliceOf(long open) => Show is { } slice ? Math.Min(slice, open) : open;

    internal bool MustNotTradeWith(in OrderEntry resting) =>
        SelfTradePrevention != SelfTradePrevention.None && Key.Account == resting.Account;
}
