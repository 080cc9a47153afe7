using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Cluster;

/// <summary>What a node and a partition tell each other. A partition answers a client with a plain packet.</summary>
internal abstract record ClusterMessage(int Partition);

/// <summary>A client's packet. Its node has checked any login, and passes on the role in place of the key.</summary>
internal sealed record Relayed(Packet Packet, Role Role) : ClusterMessage(Packet.Partition);

/// <summary>Starts a partition that is not running, and asks where it is.</summary>
internal sealed record Poke(int Partition) : ClusterMessage(Partition);

internal sealed record Poked(int Partition, bool IsReady, long OpenOrders) : ClusterMessage(Partition);
