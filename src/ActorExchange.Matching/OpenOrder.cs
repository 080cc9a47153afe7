namespace ActorExchange.Matching;

/// <summary>An order that rests in the book or waits for its stop.</summary>
/// <param name="Order">The order, with its open quantity. A stop that has triggered no longer has a stop price.</param>
/// <param name="Shown">The quantity on show: all of it, an iceberg's current slice, or 0 if it shows none.</param>
/// <param name="Executions">How many trades it has made while resting.</param>
/// <param name="IsWaiting">Whether it is a stop that has not triggered.</param>
public readonly record struct OpenOrder(Order Order, long Shown, long Executions, bool IsWaiting)
{
    /// <summary>For a trailing stop, the trade that it trails: a sell's highest so far, or a buy's lowest.</summary>
    public long? Trailed { get; init; }
}
