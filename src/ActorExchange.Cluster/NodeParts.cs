using ActorExchange.Actors;
using ActorExchange.Actors.Settings;
using ActorExchange.Persistence;
using ActorExchange.Protocol.Operating;
using Akka.Actor;

namespace ActorExchange.Cluster;

/// <summary>What every partition on a node shares.</summary>
/// <param name="Core">Where the pipelines run. It has no remoting.</param>
/// <param name="Settings">The exchange's settings, which must be the same on every node.</param>
/// <param name="Store">The journals.</param>
/// <param name="Measure">Adds monitoring to a pipeline.</param>
internal sealed record NodeParts(
    ActorSystem Core, ExchangeSettings Settings, Store Store, Func<ExchangeParts, ExchangeParts> Measure)
{
    private readonly TaskCompletionSource failure = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Fails when the node must stop, and never completes otherwise.</summary>
    public Task Failure => failure.Task;

    /// <summary>What the node's gateways go by. It follows the ledger's partition, and the others follow it.</summary>
    public Venue Venue { get; } = new(Settings, new Amendments());

    public int Partitions => Store.Options.Partitions;

    public ExchangeParts PartsOf(int index) =>
        Measure(new ExchangeParts(Settings) { Partition = new(index, Partitions), Decided = Venue.Amendments });

    public void Fail(Exception cause) => failure.TrySetException(cause);
}
