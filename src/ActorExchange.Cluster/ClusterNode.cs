using System.Globalization;
using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Cluster.Relaying;
using ActorExchange.Cluster.Running;
using ActorExchange.Cluster.Seating;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Configuration;

namespace ActorExchange.Cluster;

/// <summary>
/// This process as a member of the cluster. Akka decides who is in it, and where each partition runs.
/// </summary>
internal sealed class ClusterNode : IAsyncDisposable
{
    private static readonly TimeSpan FoundingRetry = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LogoutPatience = TimeSpan.FromSeconds(2);

    private readonly ActorSystem system;
    private readonly NodeParts parts;
    private ExchangeAccess? access;
    private IActorRef lookout = ActorRefs.Nobody;

    public ClusterNode(ClusterSettings settings, Config overrides, NodeParts parts)
    {
        (this.parts, system) = (parts, ClusterSystem.Create(settings, overrides));
        system.RegisterOnTermination(() => parts.Fail(
            new IOException("this node is out of the cluster: it was cut off from the majority")));
        Ready = StartAsync(isSeed: settings.Seeds.Contains(settings.Self));
    }

    /// <summary>Completes once the node has joined, and every partition is trading somewhere.</summary>
    public Task Ready { get; }

    public ExchangeAccess Access => access ?? throw new InvalidOperationException("The node has not joined yet.");

    /// <summary>Hands its partitions to the others, and leaves.</summary>
    public async ValueTask DisposeAsync()
    {
        if (access is null)
            return;
        await access.DisposeAsync().AsTask().WaitAsync(LogoutPatience)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // If every node is leaving, its questions have nowhere to go, and sharding would wait to deliver them.
        system.Stop(lookout);
        await CoordinatedShutdown.Get(system).Run(CoordinatedShutdown.ClrExitReason.Instance);
    }

    private async Task StartAsync(bool isSeed)
    {
        await JoinAsync(isSeed);
        var (sharding, settings) = (ClusterSharding.Get(system), ClusterShardingSettings.Create(system));
        var view = new ClusterView(Akka.Cluster.Cluster.Get(system), parts.Partitions);
        var region = await sharding.StartAsync(
            "partitions",
            id => ActorFactory.Props(() => new PartitionEntity(int.Parse(id, CultureInfo.InvariantCulture), parts))
                .WithDispatcher(ClusterSystem.Dispatcher),
            settings,
            new ByPartition(),
            new SparesFirst(view),
            new PartitionEntity.HandOff());
        var trading = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lookout = system.ActorOf(
            ActorFactory.Props(() => new LookoutActor(parts, view, region, trading)), LookoutActor.Name);
        var relay = system.ActorOf(
            ActorFactory.Props(() => new RelayActor(parts, view, region)).WithDispatcher(ClusterSystem.Dispatcher),
            "relay");
        access = new ExchangeAccess(parts.Core, relay, parts.Venue, system.WhenTerminated, parts);
        await trading.Task;
    }

    private async Task JoinAsync(bool isSeed)
    {
        var cluster = Akka.Cluster.Cluster.Get(system);
        var up = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        cluster.RegisterOnMemberUp(up.SetResult);

        var (store, isFounder) = (parts.Database, false);
        while (isSeed && !up.Task.IsCompleted && !(isFounder = await store.TryFoundAsync()))
            await Task.WhenAny(up.Task, Task.Delay(FoundingRetry));
        if (isFounder)
            cluster.Join(cluster.SelfAddress);
        await up.Task;
        while (!isFounder && !await store.TryMarkMemberAsync())
            await Task.Delay(FoundingRetry);
    }

    /// <summary>Each partition is a shard with one entity.</summary>
    private sealed class ByPartition : IMessageExtractor
    {
        public string? EntityId(object message) =>
            (message as ForPartition)?.Partition.ToString(CultureInfo.InvariantCulture);

        public object EntityMessage(object message) => message;

        public string ShardId(string entityId, object? messageHint = null) => entityId;

        [Obsolete("Sharding calls the other overload.")]
        public string? ShardId(object message) => EntityId(message);
    }
}
