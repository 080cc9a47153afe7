namespace ActorExchange.Matching;

/// <summary>Hears what happens to orders, in order, during the call that causes it.</summary>
/// <remarks>
/// Every accepted order ends in exactly one of <see cref="Traded"/> with none of it open, <see cref="Cancelled"/> and
/// <see cref="Removed"/>. Open quantities include the hidden part, and a null price is a market order's.
/// The book is part-way through a command when it calls, so a listener must not throw, and must not call anything that
/// changes the book. Only <see cref="Traded"/> has to be implemented.
/// </remarks>
public interface IBookListener
{
    /// <summary>An order joined the back of the queue at its price.</summary>
    void Rested(OrderKey key, Side side, long price, long open)
    {
    }

    /// <summary>Two orders traded.</summary>
    void Traded(in Trade trade);

    /// <summary>Two orders traded in an auction, with the sell as the resting one. By default it is a trade.</summary>
    /// <param name="trade">The trade.</param>
    /// <param name="buyLimit">The buy's limit, or null if it is a market order.</param>
    void TradedInAuction(in Trade trade, long? buyLimit) => Traded(trade);

    /// <summary>A market order joined a call.</summary>
    void RestedAtMarket(OrderKey key, Side side, long open)
    {
    }

    /// <summary>A waiting stop's modify was accepted. If it lost its place, <see cref="Waiting"/> follows.</summary>
    void StopModified(OrderKey key, Side side, long? price, long open)
    {
    }

    /// <summary>The book is in another phase, as asked or because an order ran into the collar.</summary>
    void PhaseChanged(TradingPhase phase)
    {
    }

    /// <summary>A resting or waiting order was cancelled.</summary>
    void Cancelled(OrderKey key, Side side, long? price, long open)
    {
    }

    /// <summary>A modify was accepted. If the order lost its place, its trades and its resting follow.</summary>
    void Modified(OrderKey key, Side side, long price, long open)
    {
    }

    /// <summary>A stop order began to wait outside the book.</summary>
    void Waiting(OrderKey key, Side side, long? price, long open)
    {
    }

    /// <summary>A stop order has triggered, and now enters as an incoming order.</summary>
    void Triggered(OrderKey key, Side side, long? price, long open)
    {
    }

    /// <summary>All that was left of an order was removed.</summary>
    void Removed(OrderKey key, Side side, long? price, long quantity, Reason reason)
    {
    }
}
