using ActorExchange.Matching;

namespace ActorExchange.Protocol;

/// <summary>One of an account's open orders.</summary>
/// <param name="Id">The order's id.</param>
/// <param name="Symbol">Its instrument.</param>
/// <param name="Side">Its side.</param>
/// <param name="Price">Its limit, or null for a market order that waits for its stop or for an auction.</param>
/// <param name="Open">Its open quantity, hidden part included.</param>
/// <param name="IsWaiting">Whether it is a stop that has not triggered. If not, it rests.</param>
public sealed record WorkingOrder(ulong Id, string Symbol, Side Side, decimal? Price, decimal Open, bool IsWaiting);
