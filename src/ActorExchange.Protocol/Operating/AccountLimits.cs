namespace ActorExchange.Protocol;

/// <summary>What an operator allows one account. Null is no limit.</summary>
public sealed record AccountLimits
{
    /// <summary>How many orders it may have resting or waiting.</summary>
    public int? OpenOrders { get; init; }

    /// <summary>The most that one order's limit price times its quantity, or its amount to spend, may be.</summary>
    public decimal? OrderValue { get; init; }

    /// <summary>How many commands it may send in a second. Beyond that, orders and modifies are rejected.</summary>
    public int? CommandsPerSecond { get; init; }

    internal static AccountLimits None { get; } = new();
}
