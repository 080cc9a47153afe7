using ActorExchange.Actors.Access;
using ActorExchange.Cluster;
using ActorExchange.Gateways;
using ActorExchange.Host.Startup;
using ActorExchange.Persistence;
using ActorExchange.Protocol.Text;
using Serilog;

namespace ActorExchange.Host.Serving;

/// <summary>A node of a cluster, with its share of the PostgreSQL store.</summary>
internal sealed class NodeHost : IBackend
{
    private Store? store;
    private CourseSocket? socket;
    private NodeParts parts = null!;
    private ClusterNode node = null!;

    public ExchangeAccess Access => node.Access;

    public string Description => $"Running as a node of a cluster: {parts.Partitions} {Noun}, in {store!.Name}";

    private string Noun => parts.Partitions == 1 ? "partition" : "partitions";

    /// <summary>Returns once every partition trades somewhere, or a stop is asked for.</summary>
    public async Task StartAsync(BackendStart start)
    {
        var (options, files, exchange, core, measure, signals) = start;
        if (options.IsInMemory)
            throw new InputException("--cluster goes with neither --in-memory nor --demo");
        var settings = new ClusterSettings(files.Config, options.ClusterPort);
        if (options.SocketPath is { } path)
        {
            socket = settings.Partitions == 1
                ? new CourseSocket(path)
                : throw new InputException("--socket needs one order across all symbols: host.cluster.partitions = 1");
        }

        TcpPort.Listen(settings.Self).Dispose();
        store = await Store.OpenAsync(files.ClusterStoreOptions(isShared: true));
        parts = new NodeParts(await core, exchange, store, one => measure(socket?.AddTo(one) ?? one))
        {
            WhileRunning = socket is null ? null : socket.ServeAsync,
        };
        node = LocalExchange.StartAkka(() => new ClusterNode(settings, files.Overrides, parts));
        Log.Information(
            "Joining the cluster from {Self:l}; its seed nodes are {Seeds:l}",
            settings.Self.ToString(),
            string.Join(", ", settings.Seeds.AsEnumerable()));
        await ServeAsync(signals, [node.Ready]);
    }

    public Task ServeAsync(StopSignals signals, IEnumerable<Task> gateways)
    {
        Task?[] endings = [signals.Requested, parts.Failure, store!.Held, socket?.Writing, .. gateways];
        return Task.WhenAny(endings.OfType<Task>()).Unwrap();
    }

    public async Task FinishAsync()
    {
        await node.DisposeAsync();
        await store!.DisposeAsync();
        await (socket?.FinishAsync() ?? Task.CompletedTask);
    }

    // After a failure the process just ends: the others take over sooner for not hearing from it.
    public ValueTask DisposeAsync()
    {
        socket?.Dispose();
        return default;
    }
}
