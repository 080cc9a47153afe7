namespace ActorExchange.Grader.Checking;

/// <summary>The points on which right engines differ.</summary>
internal sealed record CheckOptions
{
    /// <summary>A cancel works from any connection, as in some engines of 2022.</summary>
    public bool AnyClientMayCancel { get; init; }

    /// <summary>
    /// Cancels keep their place among a connection's orders. ActorExchange promises it; the protocol does not.
    /// </summary>
    public bool CancelsInOrder { get; init; } = true;
}
