using ActorExchange.Actors;
using ActorExchange.Actors.Access;
using ActorExchange.Actors.Settings;
using ActorExchange.Cluster.Running;
using ActorExchange.Persistence;
using ActorExchange.Persistence.Postgres;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using Akka.Actor;

namespace ActorExchange.Cluster;

/// <summary>What every partition on a node shares.</summary>
/// <param name="core">Where the pipelines run. It has no remoting.</param>
/// <param name="settings">The exchange's settings, which must be the same on every node.</param>
/// <param name="store">The journals.</param>
/// <param name="equip">Adds the host's sinks and monitoring to a pipeline.</param>
internal sealed class NodeParts(
    ActorSystem core, ExchangeSettings settings, Store store, Func<ExchangeParts, ExchangeParts> equip) : INode
{
    private readonly TaskCompletionSource failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Spares? spares;

    public ActorSystem Core => core;

    /// <summary>Fails when the node must stop, and never completes otherwise.</summary>
    public Task Failure => failure.Task;

    /// <summary>What the node's gateways go by. It follows the ledger's partition, and the others follow it.</summary>
    public Venue Venue { get; } = new(settings, new Amendments());

    public int Partitions => store.Options.Partitions;

    public NodeStore Database { get; } = store.Node ?? throw new ArgumentException("it is not shared", nameof(store));

    public bool HasDatabase => Database.Lock.IsConnected;

    public Spares Spares => LazyInitializer.EnsureInitialized(ref spares, () => new(this));

    /// <summary>A gateway that needs a pipeline itself. It runs for as long as the partition is on this node.</summary>
    public Func<Exchange, CancellationToken, Task>? WhileRunning { get; init; }

    public void EnsureDatabase()
    {
        if (!HasDatabase)
            throw new ExchangeException(ExchangeError.Unreachable, "the exchange is waiting for its database");
    }

    public Task<Standby> StartStandbyAsync(int index) => Standby.StartAsync(core, equip(new ExchangeParts(settings)
    {
        Partition = new(index, Partitions),
        Decided = Venue.Amendments,
        Journal = store.Journal(index),
    }));

    public void Fail(Exception cause) => failure.TrySetException(cause);
}
