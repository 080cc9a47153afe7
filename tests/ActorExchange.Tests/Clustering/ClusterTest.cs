using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.Clustering;

/// <summary>Real nodes on a real PostgreSQL. Failures under load are the job of <c>scripts/cluster-test</c>.</summary>
public abstract class ClusterTest : IAsyncLifetime, IDisposable
{
    private ScratchDatabase? database;

    internal Workbench Bench { get; } = new();

    internal int[] Ports { get; } = FreePorts.Take(3);

    internal ScratchDatabase Database => database!;

    public async Task InitializeAsync() => database = await ScratchDatabase.CreateAsync(OnAttribute.Server!);

    public async Task DisposeAsync() => await database!.DisposeAsync();

    public void Dispose()
    {
        Bench.Dispose();
        GC.SuppressFinalize(this);
    }

    internal void WriteSettings(string name, string more = "") => File.WriteAllText(Bench.PathOf(name), $$"""
        host.storage.postgres = "{{database!.ConnectionString}}"
        host.cluster {
          seed-nodes = ["127.0.0.1:{{Ports[0]}}", "127.0.0.1:{{Ports[1]}}"]
          {{more}}
        }

        # Other tests share the machine, and may starve a node for longer than the shipped settings allow.
        akka.cluster { failure-detector.acceptable-heartbeat-pause = 3s, split-brain-resolver.stable-after = 3s }
        """);

    internal RunningProgram StartNode(int number, params string[] options) => Bench.Start(
        ["serve", "--cluster", "--cluster-port", $"{Ports[number]}", "--port", "0", "--config", "cluster.conf",
            .. options]);
}
