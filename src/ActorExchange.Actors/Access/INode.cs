using ActorExchange.Protocol;

namespace ActorExchange.Actors.Access;

/// <summary>What a gateway needs to know of the cluster's node that it is on.</summary>
internal interface INode
{
    int Partitions { get; }

    /// <exception cref="ExchangeException">The node is waiting for its database, and so takes nothing new.</exception>
    void EnsureDatabase();
}
