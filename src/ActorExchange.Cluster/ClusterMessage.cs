using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Cluster;

/// <summary>What a node and a partition tell each other. A partition answers a client with a plain packet.</summary>
internal abstract record ClusterMessage(int Partition);

/// <summary>A client's packet. Its node has checked any login, and passes on the role and the key's hash.</summary>
internal sealed record Relayed(Packet Packet, Role Role) : ClusterMessage(Packet.Partition);

/// <summary>Starts a partition that is not running, and asks where it is.</summary>
internal sealed record Poke(int Partition) : ClusterMessage(Partition)
{
    /// <summary>Asks for the amendments after this version.</summary>
    public long? Known { get; init; }
}

internal sealed record Poked(int Partition, bool IsReady, long OpenOrders) : ClusterMessage(Partition)
{
    /// <summary>This many fit one message.</summary>
    public const int MaxAmendments = 200;

    public List<Amendment> Amendments { get; init; } = [];
}
