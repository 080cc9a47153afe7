using ActorExchange.Matching;

namespace ActorExchange.Protocol;

/// <summary>Public news of one instrument. It never shows hidden quantity, accounts or order ids.</summary>
/// <remarks>Later versions may add more kinds.</remarks>
public abstract record MarketEvent
{
    private protected MarketEvent()
    {
    }

    /// <summary>The event's place in its subscription, from 1 and without gaps. 0 in the answer to a query.</summary>
    public long Sequence { get; init; }
}

/// <summary>The shown quantity at one price.</summary>
/// <param name="Price">The price.</param>
/// <param name="Quantity">The total that the orders there show.</param>
public readonly record struct DepthLevel(decimal Price, decimal Quantity);

/// <summary>A snapshot of a book. In a subscription it replaces all that came before.</summary>
/// <param name="Bids">The buy levels, best first.</param>
/// <param name="Asks">The sell levels, best first.</param>
/// <param name="IsHalted">Whether the instrument accepts only cancels.</param>
public sealed record Depth(IReadOnlyList<DepthLevel> Bids, IReadOnlyList<DepthLevel> Asks, bool IsHalted) : MarketEvent;

/// <summary>The shown total at one price has changed.</summary>
/// <param name="Side">The side of the book.</param>
/// <param name="Price">The price.</param>
/// <param name="Quantity">The new total, or 0 if the level is gone.</param>
public sealed record LevelChanged(Side Side, decimal Price, decimal Quantity) : MarketEvent;

/// <summary>Two orders have traded.</summary>
/// <param name="Side">The incoming order's side.</param>
/// <param name="Price">The price.</param>
/// <param name="Quantity">The quantity.</param>
/// <param name="Time">When the command that caused it entered the exchange.</param>
public sealed record MarketTrade(Side Side, decimal Price, decimal Quantity, DateTimeOffset Time) : MarketEvent;

/// <summary>An operator has halted or resumed the instrument.</summary>
/// <param name="IsHalted">Whether it now accepts only cancels.</param>
public sealed record HaltChanged(bool IsHalted) : MarketEvent;
