namespace ActorExchange.Matching;

/// <summary>A trade between a resting order and an incoming one.</summary>
/// <param name="Resting">The order that was in the book.</param>
/// <param name="Incoming">The order that took it.</param>
/// <param name="IncomingSide">Whether the incoming order buys or sells.</param>
/// <param name="ExecutionId">Counts the trades that the resting order has made while resting, from 1.</param>
/// <param name="Price">The resting order's price.</param>
/// <param name="Quantity">How much traded.</param>
/// <param name="RestingOpen">What is left of the resting order after this trade, hidden part included.</param>
/// <param name="IncomingOpen">What is left of the incoming order after this trade.</param>
public readonly record struct Trade(
    OrderKey Resting,
    OrderKey Incoming,
    Side IncomingSide,
    long ExecutionId,
    long Price,
    long Quantity,
    long RestingOpen,
    long IncomingOpen);
