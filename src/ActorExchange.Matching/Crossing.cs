namespace ActorExchange.Matching;

/// <summary>What an auction would do now. Hidden quantity counts.</summary>
/// <param name="Price">The one price of all its trades, in ticks.</param>
/// <param name="Volume">How much would trade.</param>
/// <param name="Surplus">What would be left over at that price: above 0 of buys, below 0 of sells.</param>
public readonly record struct Crossing(long Price, long Volume, long Surplus);
