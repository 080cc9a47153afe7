using ActorExchange.Persistence;
using ActorExchange.Persistence.Databases;
using ActorExchange.Protocol;
using ActorExchange.Tests;
using Npgsql;

namespace ActorExchange.Chaos;

/// <summary>
/// Traders work while a cluster's nodes are killed, frozen, added and restarted, and then all is checked.
/// </summary>
internal sealed class ClusterTest(string program, int seed, bool isShort, bool isVerbose)
{
    private const int Partitions = 12, TraderCount = 4;

    private readonly Dictionary<HostProcess, int> clusterPorts = [];
    private readonly List<HostProcess> up = [];
    private readonly List<Trader> traders = [];
    private double longestPause;

    public async Task<int> RunAsync(string postgres)
    {
        var ports = FreePorts.Take(4);
        var seeds = string.Join(", ", ports[..3].Select(port => $"\"127.0.0.1:{port}\""));
        await using var data = await ScratchData.CreateAsync(
            postgres, Partitions, $"host.cluster.seed-nodes = [{seeds}]");
        foreach (var port in ports)
            clusterPorts[new HostProcess(
                program, data, "--cluster", "--cluster-port", $"{port}")
            { ShowsWarnings = isVerbose }] = port;
        Console.WriteLine($"Seed {seed}, {TraderCount} clients, {Partitions} partitions");
        try
        {
            await TradeAsync([.. clusterPorts.Keys], data.ReadOnly.Postgres!);
            await using var store = await Store.OpenAsync(data.ReadOnly);
            var audit = await Audit.OfAsync(store, traders);
            audit.Problems.ForEach(Console.WriteLine);
            Console.WriteLine(
                $"{(audit.Problems.Count == 0 ? "PASS" : "FAIL")}: {audit}; longest pause {longestPause:F1} s");
            return audit.Problems.Count == 0 ? 0 : 1;
        }
        catch (Exception error) when (error is ExchangeException or IOException or TimeoutException)
        {
            Console.WriteLine($"FAIL: {error.Message.ReplaceLineEndings(" ")}");
            return 1;
        }
        finally
        {
            foreach (var node in clusterPorts.Keys)
                node.Dispose();
        }
    }

    private static string AddressOf(HostProcess node) => $"127.0.0.1:{node.Port}";

    private async Task TradeAsync(HostProcess[] nodes, string postgres)
    {
        await JoinAsync(nodes[0]);
        await Task.WhenAll(nodes[1..3].Select(JoinAsync));
        for (var number = 0; number < TraderCount; number++)
        {
            // Each starts on a different node, so that every fault cuts some client's connection too.
            var addresses = string.Join(',', nodes.Select((_, at) => AddressOf(nodes[(at + number) % nodes.Length])));
            traders.Add(await Trader.StartAsync(addresses, number, seed + number, new Pace(36, 300)));
        }

        // The first node is the oldest, so it also holds sharding's coordinator.
        await FaultAsync("SIGKILL", nodes[0], node => Task.Run(node.Kill));
        await JoinAsync(nodes[0]);
        await FaultAsync("SIGSTOP", nodes[1], node => FreezeInsideWritesAsync(node, postgres));
        nodes[1].Signal("CONT");
        if (await nodes[1].ExitAsync() == 0)
            throw new IOException("a node that had been replaced did not stop with a failure");
        await JoinAsync(nodes[1]);
        if (!isShort)
            await JoinAsync(nodes[3]);
        foreach (var node in isShort ? [nodes[2]] : nodes)
        {
            await FaultAsync("SIGTERM", node, StopAsync);
            await JoinAsync(node);
        }

        await Task.WhenAll(traders.Select(trader => trader.ProgressAsync())).WaitAsync(CrashTest.Patience);
        await Task.WhenAll(traders.Select(trader => trader.FinishAsync())).WaitAsync(CrashTest.Patience);
        up.ForEach(node => node.Kill());
    }

    /// <summary>Holds the journal until the node is writing, so that the freeze cannot miss.</summary>
    private static async Task FreezeInsideWritesAsync(HostProcess node, string postgres)
    {
        await using var connection = new NpgsqlConnection($"{postgres};Pooling=false");
        await connection.OpenAsync();
        await connection.RunAsync("BEGIN; LOCK exchange_journal IN EXCLUSIVE MODE");
        using var patience = new CancellationTokenSource(CrashTest.Patience);
        const string Writers =
            "SELECT count(*) FROM pg_locks WHERE relation = 'exchange_journal'::regclass AND NOT granted";

        // More than the other nodes' partitions, so one of them is this node's.
        while (await connection.RunAsync(Writers) is <= (long)(2 * Partitions / 3))
            await Task.Delay(10, patience.Token);
        node.Signal("STOP");
        await connection.RunAsync("COMMIT");
    }

    private static async Task StopAsync(HostProcess node)
    {
        node.Signal("TERM");
        if (await node.ExitAsync() != 0)
            throw new IOException("a node did not stop in good order");
    }

    private async Task JoinAsync(HostProcess node)
    {
        await node.StartAsync();
        lock (up)
            up.Add(node);
    }

    /// <summary>Does something to a node that has partitions, and waits until all of them trade elsewhere.</summary>
    private async Task FaultAsync(string name, HostProcess node, Func<HostProcess, Task> fault)
    {
        var witness = AddressOf(up.First(other => other != node));
        int[] places;
        await using (var scout = await Probe.StartAsync(witness, Partitions))
            places = await BalancedAsync(scout).WaitAsync(CrashTest.Patience);
        await Task.WhenAll(traders.Select(trader => trader.ProgressAsync())).WaitAsync(CrashTest.Patience);

        await using var probe = await Probe.StartAsync(witness, Partitions);
        up.Remove(node);
        await fault(node);
        var pauses = (await probe.PausesAsync().WaitAsync(CrashTest.Patience))
            .Zip(places).ToLookup(pair => pair.Second == clusterPorts[node], pair => pair.First);
        longestPause = Math.Max(longestPause, pauses.SelectMany(group => group).Max());
        Console.WriteLine(
            $"{name}: its {pauses[true].Count()} partitions paused for {pauses[true].Max():F1} s,"
            + $" the others for {pauses[false].Max():F1} s");
    }

    private async Task<int[]> BalancedAsync(Probe scout)
    {
        while (true)
        {
            var places = await scout.PlacesAsync();
            if (up.TrueForAll(node => places.Count(place => place == clusterPorts[node]) == Partitions / up.Count))
                return places;
            await Task.Delay(200);
        }
    }
}
