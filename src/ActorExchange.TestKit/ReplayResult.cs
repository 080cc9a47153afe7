namespace ActorExchange.Testing;

/// <summary>What a replay that passed has done.</summary>
public sealed record ReplayResult
{
    /// <summary>How many orders and cancels were sent and answered.</summary>
    public int Commands { get; init; }

    /// <summary>How many orders rest in the books at the end.</summary>
    public int RestingOrders { get; init; }
}
