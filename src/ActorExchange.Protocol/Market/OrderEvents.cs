using ActorExchange.Matching;

namespace ActorExchange.Protocol;

/// <summary>An order as the market sees it.</summary>
/// <param name="Number">
/// Names it in its subscription, until the next snapshot. An order that goes to the back of a queue gets a new one.
/// </param>
/// <param name="Side">Its side.</param>
/// <param name="Price">Its limit.</param>
/// <param name="Quantity">What it shows.</param>
/// <param name="OwnId">Its id if it is the subscriber's own, and otherwise null.</param>
public sealed record ShownOrder(long Number, Side Side, decimal Price, decimal Quantity, ulong? OwnId);

/// <summary>A snapshot of a book, order by order. It replaces all that came before.</summary>
/// <param name="Bids">The buys, in the order that they would trade.</param>
/// <param name="Asks">The sells, likewise.</param>
/// <param name="IsHalted">Whether the instrument accepts only cancels, because it is halted or closed.</param>
public sealed record OrderDepth(IReadOnlyList<ShownOrder> Bids, IReadOnlyList<ShownOrder> Asks, bool IsHalted)
    : MarketEvent
{
    /// <inheritdoc cref="Depth.Phase"/>
    public TradingPhase Phase { get; init; }

    /// <inheritdoc cref="Depth.Indicative"/>
    public Indicative? Indicative { get; init; }
}

/// <summary>An order has joined the back of the queue at its price.</summary>
/// <param name="Order">The order.</param>
public sealed record OrderAdded(ShownOrder Order) : MarketEvent;

/// <summary>An order shows less, and keeps its place.</summary>
/// <param name="Number">The order.</param>
/// <param name="Quantity">What it shows now.</param>
public sealed record OrderReduced(long Number, decimal Quantity) : MarketEvent;

/// <summary>An order took part in the <see cref="MarketTrade"/> before this event.</summary>
/// <param name="Number">The order.</param>
/// <param name="Filled">How much of what it showed has gone.</param>
/// <param name="Quantity">What it shows now. With 0 it has left the queue.</param>
public sealed record OrderFilled(long Number, decimal Filled, decimal Quantity) : MarketEvent;

/// <summary>An order has left its queue without trading.</summary>
/// <param name="Number">The order.</param>
public sealed record OrderRemoved(long Number) : MarketEvent;
