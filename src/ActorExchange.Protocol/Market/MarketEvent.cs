using ActorExchange.Matching;

namespace ActorExchange.Protocol;

/// <summary>Public news of one instrument. It never shows hidden orders, accounts or others' order ids.</summary>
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
/// <param name="IsHalted">Whether the instrument accepts only cancels, because it is halted or closed.</param>
public sealed record Depth(IReadOnlyList<DepthLevel> Bids, IReadOnlyList<DepthLevel> Asks, bool IsHalted) : MarketEvent
{
    /// <summary>The instrument's phase. In a call, the best bid may be above the best ask.</summary>
    public TradingPhase Phase { get; init; }

    /// <summary>In a call, what its auction would do now. Null if nothing would trade.</summary>
    public Indicative? Indicative { get; init; }
}

/// <summary>What an auction would do now. Its totals include hidden quantity and market orders.</summary>
/// <param name="Price">The one price of all its trades.</param>
/// <param name="Volume">How much would trade.</param>
/// <param name="Surplus">What would be left over at that price: above 0 of buys, below 0 of sells.</param>
public readonly record struct Indicative(decimal Price, decimal Volume, decimal Surplus);

/// <summary>The instrument is in another phase, in which it has no indicative price yet.</summary>
/// <param name="Phase">The new one.</param>
public sealed record PhaseChanged(TradingPhase Phase) : MarketEvent;

/// <summary>The outcome of the auction has changed. Changes close together come as one.</summary>
/// <param name="Indicative">Null if nothing would trade.</param>
public sealed record IndicativeChanged(Indicative? Indicative) : MarketEvent;

/// <summary>The shown total at one price has changed.</summary>
/// <param name="Side">The side of the book.</param>
/// <param name="Price">The price.</param>
/// <param name="Quantity">The new total, or 0 if the level is gone.</param>
public sealed record LevelChanged(Side Side, decimal Price, decimal Quantity) : MarketEvent;

/// <summary>Two orders have traded.</summary>
/// <param name="Side">The incoming order's side. In an auction it is the buy.</param>
/// <param name="Price">The price.</param>
/// <param name="Quantity">The quantity.</param>
/// <param name="Time">When the command that caused it entered the exchange.</param>
public sealed record MarketTrade(Side Side, decimal Price, decimal Quantity, DateTimeOffset Time) : MarketEvent;

/// <summary>The instrument was halted or resumed, or has closed or opened.</summary>
/// <param name="IsHalted">Whether it now accepts only cancels.</param>
public sealed record HaltChanged(bool IsHalted) : MarketEvent;
