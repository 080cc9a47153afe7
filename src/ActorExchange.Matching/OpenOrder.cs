namespace ActorExchange.Matching;

/// <summary>An order that rests in the book or waits for its stop.</summary>
/// <param name="Order">The order, with its open quantity. A stop that has triggered no longer has a stop price.</param>
/// <param name="Shown">The quantity on show: all of it, an iceberg's current slice, or 0 for a waiting stop.</param>
/// <param name="Executions">How many trades it has made while resting.</param>
/// <param name="IsWaiting">Whether it is a stop that has not triggered.</param>
public readonly record struct OpenOrder(Order Order, long Shown, long Executions, bool IsWaiting);
