using System.Diagnostics;
using ActorExchange.Persistence.Databases;
using Npgsql;

namespace ActorExchange.Chaos.Clusters;

/// <summary>
/// Clients trade while the nodes are killed, frozen, cut off and restarted, and PostgreSQL with them.
/// </summary>
internal sealed class FaultRun(ClusterOptions options, TestCluster cluster, Load load)
{
    public const string Settings = $"{Bank.Settings}\n{FixDesk.Settings}\nexchange.snapshot-every = 200000";

    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(2);

    public static async Task RunAsync(ClusterOptions options, TestCluster cluster, Load load)
    {
        await cluster.StartAsync(0);
        await cluster.StartAsync(1, 2);
        await load.FillAsync(options.OpenOrders);
        await load.StartTradersAsync(options.Seed, new Pace(36, 300));
        await load.StartBankAndFixAsync(options.Seed);
        await new FaultRun(options, cluster, load).InjectAsync();
        await load.FinishAsync();
    }

    private async Task InjectAsync()
    {
        // The first node is the oldest, so it also holds sharding's coordinator.
        await cluster.StartAsync(await FaultAsync("SIGKILL", node => Task.Run(cluster[node].Kill)));

        var frozen = await FaultAsync("A freeze inside a write", FreezeInsideWriteAsync);
        cluster[frozen].Signal("CONT");
        await RestartReplacedAsync(frozen);

        if (cluster.Network.CanSplit)
        {
            var parted = await FaultAsync("A network split", node => Task.Run(() => cluster.Network.Split(node)));
            await RestartReplacedAsync(parted, () => cluster.Network.Mend(parted));
        }
        else
        {
            Console.WriteLine("SKIPPED: a network split, which needs root, unshare and ip");
        }

        await RestartPostgresAsync("fast");
        await RestartPostgresAsync("immediate");
        if (!options.IsShort)
            await cluster.StartAsync(3);
        for (var left = options.IsShort ? 1 : 4; left > 0; left--)
            await cluster.StartAsync(await FaultAsync("SIGTERM", node => cluster.StopAsync(node)));

        await cluster.SettleAsync();
        var (all, start) = (cluster.Up, Stopwatch.GetTimestamp());
        await cluster.StopAsync(all);
        Console.WriteLine($"SIGTERM to all nodes: they took {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s");
        await cluster.StartAsync(all);
    }

    /// <summary>Does something to the first partition's node, and waits until all trade elsewhere.</summary>
    private async Task<int> FaultAsync(string name, Func<int, Task> fault)
    {
        await load.ProgressAsync();
        var places = await cluster.SettleAsync();
        var node = places[0];
        await using var near = await Probe.StartAsync(cluster.From(node), places.Length);
        await using var far =
            await Probe.StartAsync(cluster.From(cluster.Up.First(other => other != node)), places.Length);
        cluster.NoteDown(node);
        await fault(node);

        // A node that is cut off goes on answering its own clients for a while.
        var pauses = (await far.PausesAsync()).Zip(places).ToLookup(pair => pair.Second == node, pair => pair.First);
        Console.WriteLine(
            $"{name}: its partitions paused for {pauses[true].Max():F1} s"
            + (pauses[false].Any() ? $", the others for {pauses[false].Max():F1} s" : "")
            + $"; its own clients waited {(await near.PausesAsync()).Max():F1} s");
        return node;
    }

    private async Task RestartReplacedAsync(int node, Action? first = null)
    {
        if (await cluster[node].ExitAsync() == 0)
            throw new IOException("a node that had been replaced did not stop with a failure");
        first?.Invoke();
        await cluster.StartAsync(node);
    }

    /// <summary>Holds the journal until the node is writing, so that the freeze cannot miss.</summary>
    private async Task FreezeInsideWriteAsync(int node)
    {
        const string Writers =
            "SELECT count(*) FROM pg_locks WHERE relation = 'exchange_journal'::regclass AND NOT granted";
        await using var connection = new NpgsqlConnection($"{cluster.Data.ReadOnly.Postgres};Pooling=false");
        await connection.OpenAsync();
        await connection.RunAsync("BEGIN; LOCK exchange_journal IN EXCLUSIVE MODE");
        using var patience = new CancellationTokenSource(CrashTest.Patience);

        // More than the other nodes' partitions, so one of them is this node's.
        while ((long)(await connection.RunAsync(Writers))! <= 2 * cluster.Data.Partitions / 3)
            await Task.Delay(10, patience.Token);
        cluster[node].Signal("STOP");
        await connection.RunAsync("COMMIT");
    }

    /// <param name="mode">Of pg_ctl. After <c>immediate</c> the server recovers as from a crash.</param>
    private async Task RestartPostgresAsync(string mode)
    {
        await load.ProgressAsync();
        await using var probe = await Probe.StartAsync(cluster.From(cluster.Up[0]), cluster.Data.Partitions);
        options.ControlPostgres("--mode", mode, "stop");
        await Task.Delay(Outage);
        options.ControlPostgres("start");
        NpgsqlConnection.ClearAllPools();
        var back = Stopwatch.GetTimestamp();
        await probe.PausesAsync();
        Console.WriteLine(
            $"PostgreSQL's {mode} stop: trading resumed {probe.ResumedAfter(back).TotalSeconds:F1} s after its start");
        await load.ProgressAsync();
        Array.ForEach(cluster.Up, node => cluster[node].EnsureRunning());
    }
}
