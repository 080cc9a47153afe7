namespace ActorExchange.Matching;

/// <summary>Names an order. Ids belong to their account, so two accounts may use the same one.</summary>
/// <param name="Account">Any number that tells accounts apart.</param>
/// <param name="Id">The id that the account gave the order.</param>
public readonly record struct OrderKey(int Account, ulong Id);
