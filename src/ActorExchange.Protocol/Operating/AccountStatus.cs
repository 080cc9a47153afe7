namespace ActorExchange.Protocol;

/// <summary>An account, as an operator sees it.</summary>
public sealed record AccountStatus
{
    /// <summary>Its name.</summary>
    public required string Name { get; init; }

    /// <summary>Whether it may halt, move money and change the venue, unless it is suspended.</summary>
    public bool IsOperator { get; init; }

    /// <summary>False once its key is revoked, and in a sandbox.</summary>
    public bool HasKey { get; init; }

    /// <summary>Whether its orders are rejected.</summary>
    public bool IsSuspended { get; init; }

    /// <summary>What it is allowed.</summary>
    public AccountLimits Limits { get; init; } = AccountLimits.None;
}
