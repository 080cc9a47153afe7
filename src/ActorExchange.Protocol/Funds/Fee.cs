namespace ActorExchange.Protocol;

/// <summary>What one side of a trade paid the exchange.</summary>
/// <param name="Amount">Below 0 for a rebate.</param>
/// <param name="Asset">What that side received, or for a rebate what the other side received.</param>
public sealed record Fee(decimal Amount, string Asset);
