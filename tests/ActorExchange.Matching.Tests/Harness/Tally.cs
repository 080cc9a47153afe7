namespace ActorExchange.Matching.Tests.Harness;

/// <summary>A listener that only counts, and so allocates nothing.</summary>
internal sealed class Tally : IBookListener, IDepthListener
{
    public long Trades { get; private set; }

    public long Triggers { get; private set; }

    public long Cancels { get; private set; }

    public long Removals { get; private set; }

    public long Others { get; private set; }

    /// <summary>Sees each trade, if set.</summary>
    public Action<Trade>? OnTrade { get; init; }

    public void Traded(in Trade trade)
    {
        Trades++;
        OnTrade?.Invoke(trade);
    }

    public void Triggered(OrderKey key, Side side, long? price, long open) => Triggers++;

    public void Cancelled(OrderKey key, Side side, long? price, long open) => Cancels++;

    public void Removed(OrderKey key, Side side, long? price, long quantity, Reason reason) => Removals++;

    public void Rested(OrderKey key, Side side, long price, long open) => Others++;

    public void Modified(OrderKey key, Side side, long price, long open) => Others++;

    public void Waiting(OrderKey key, Side side, long? price, long open) => Others++;

    public void LevelChanged(Side side, long price, long quantity) => Others++;
}
