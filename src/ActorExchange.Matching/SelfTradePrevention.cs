namespace ActorExchange.Matching;

/// <summary>What an incoming order does when the next order it would trade with is its own account's.</summary>
public enum SelfTradePrevention : byte
{
    /// <summary>The two trade.</summary>
    None = 0,

    /// <summary>The rest of the incoming order is removed.</summary>
    CancelNewest = 1,

    /// <summary>The resting order is removed, and matching goes on.</summary>
    CancelOldest = 2,

    /// <summary>The resting order is removed, then the incoming one.</summary>
    CancelBoth = 3,
}
