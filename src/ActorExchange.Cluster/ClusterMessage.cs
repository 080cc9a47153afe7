using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Cluster;

/// <summary>What nodes and partitions tell each other. A partition answers a client with a plain packet.</summary>
internal abstract record ClusterMessage;

/// <summary>A message that sharding takes to its partition.</summary>
internal abstract record ForPartition(int Partition) : ClusterMessage;

/// <summary>A client's packet. Its node has checked any login, and passes on the role and the key's hash.</summary>
internal sealed record Relayed(Packet Packet, Role Role) : ForPartition(Packet.Partition);

/// <summary>Starts a partition that is not running, and asks where it is.</summary>
internal sealed record Poke(int Partition) : ForPartition(Partition)
{
    /// <summary>Asks for the amendments after this version.</summary>
    public long? Known { get; init; }
}

internal sealed record Poked(int Partition, bool IsReady, long OpenOrders) : ClusterMessage
{
    /// <summary>This many fit one message.</summary>
    public const int MaxAmendments = 200;

    public List<Amendment> Amendments { get; init; } = [];
}

/// <summary>What each node keeps telling every other of itself.</summary>
/// <param name="HasDatabase">Whether it can reach PostgreSQL.</param>
/// <param name="Following">The partitions that it could take over at once.</param>
internal sealed record NodeNews(bool HasDatabase, byte[] Following) : ClusterMessage;
