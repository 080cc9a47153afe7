namespace ActorExchange.Matching;

/// <summary>What happens to the part of an order that cannot trade at once.</summary>
public enum TimeInForce : byte
{
    /// <summary>It rests until it is filled, cancelled or expired.</summary>
    GoodTillCancel = 0,

    /// <summary>It is removed.</summary>
    ImmediateOrCancel = 1,

    /// <summary>The whole order is removed, and nothing trades.</summary>
    FillOrKill = 2,
}
