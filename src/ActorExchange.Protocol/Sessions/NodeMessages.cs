namespace ActorExchange.Protocol.Sessions;

// What a client and a cluster's node say to each other, outside any partition's session. A request's packet number
// comes back on its answer, and a request may be repeated.

/// <summary>A node's answer to a login that names no partition.</summary>
internal sealed record Partitioned(int Count) : SessionMessage;

/// <param name="Login">Whose ids they are.</param>
/// <param name="Ids">In the order of the commands that carry them.</param>
/// <param name="Wanted">For each, the partition that a new order claims it for, or <see cref="None"/> to look it
/// up.</param>
internal sealed record ResolveIds(Login Login, ulong[] Ids, byte[] Wanted) : SessionMessage
{
    public const int MaxIds = 8192;
    public const byte None = byte.MaxValue;

    /// <summary>The digest of the placement that the client went by. A client of release 0.1.0 gives none.</summary>
    public ulong? Placement { get; init; }
}

/// <summary>For each id, the partition that first claimed it, or <see cref="ResolveIds.None"/>.</summary>
internal sealed record IdsResolved(byte[] Partitions) : SessionMessage;

/// <summary>In place of <see cref="IdsResolved"/>, with nothing claimed: the client must go by this instead.</summary>
internal sealed record PlacementChanged(Placement Placement) : SessionMessage;

internal sealed record GetStatus(Login Login) : SessionMessage;

internal sealed record StatusText(string Text) : SessionMessage;
