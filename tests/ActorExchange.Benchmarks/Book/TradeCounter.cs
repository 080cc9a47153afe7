using ActorExchange.Matching;

namespace ActorExchange.Benchmarks.Book;

/// <summary>The least that a listener can do, so that a benchmark times the book.</summary>
internal sealed class TradeCounter : IBookListener
{
    public long Trades { get; private set; }

    public void Traded(in Trade trade) => Trades++;

    public void Rested(OrderKey key, Side side, long price, long open) { }

    public void Cancelled(OrderKey key, Side side, long? price, long open) { }

    public void Modified(OrderKey key, Side side, long price, long open) { }

    public void Waiting(OrderKey key, Side side, long? price, long open) { }

    public void Triggered(OrderKey key, Side side, long? price, long open) { }

    public void Removed(OrderKey key, Side side, long? price, long quantity, Reason reason) { }
}
