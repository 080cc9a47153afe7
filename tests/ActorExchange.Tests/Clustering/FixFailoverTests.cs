using ActorExchange.Client;
using ActorExchange.Host.Serving;
using ActorExchange.Persistence.Databases;
using ActorExchange.Tests.Durability;
using ActorExchange.Tests.Fix;
using static ActorExchange.Tests.ExchangeTest;

namespace ActorExchange.Tests.Clustering;

/// <summary>A FIX session on real nodes.</summary>
public sealed class FixFailoverTests : ClusterTest
{
    private const string Sell = "55=A 54=2 40=2 44=100";

    [PostgresFact]
    public async Task Through_a_SIGKILL_each_request_takes_effect_once_and_each_report_arrives()
    {
        const int Orders = 200, Replaces = Orders / 20;
        var nodes = await StartNodesAsync(3);
        await using var fix = await new Initiator().LogOnAsync(nodes[2].Fix);
        for (var i = 0; i < Orders; i++)
        {
            fix.Send($"35=D 11=s{i} 55=S{i} 54=2 40=2 44=100 38=10", $"35=D 11=b{i} 55=S{i} 54=1 40=1 38=3");
            fix.Send($"35=D 11=o{i} 55=S{i} 54=2 40=2 44=200 38=1", $"35=F 11=c{i} 41=o{i} 55=S{i} 54=2");
            if (i % 20 == 0)
                fix.Send($"35=G 11=r{i} 41=s{i} 55=S{i} 54=2 40=2 44=101 38=8");
        }
        await Wait.UntilAsync(() => fix.Received.Any(report => report[11] == "s10"));

        nodes[2].Program.Kill();
        await fix.LogOnAsync(nodes[1].Fix, "LogonTimeout=60");

        await Wait.UntilAsync(() => fix.Received.Count >= (6 * Orders) + Replaces);
        fix.Send("35=H 11=s0 55=S0 54=2");
        await Wait.UntilAsync(() => fix.Received.Last()[150] == "I");
        var reports = fix.Received.SkipLast(1).ToList();
        Assert.Distinct(reports.Select(report => report[17]));
        Assert.Equal(
            [new("0", 3 * Orders), new("4", Orders), new("5", Replaces), new("F", 2 * Orders)],
            reports.CountBy(report => report[150] ?? report.ToString()).OrderBy(kind => kind.Key));
        await using var same = await ConnectAsync(nodes[0], "CLIENT1");
        var open = (await same.GetOrdersAsync()).Select(order => ((decimal)order.Id, order.Open)).Order().ToList();
        var told = reports.GroupBy(report => report.Number(37), (id, all) => (id, all.Last().Number(151)));
        Assert.Equal(open, told.Where(order => order.Item2 > 0).Order());
        Assert.Equal((7 * Orders) - (2 * Replaces), open.Sum(order => order.Open));
    }

    [PostgresFact]
    public async Task A_node_that_froze_inside_a_transaction_wakes_sends_nothing_and_can_have_the_session_back()
    {
        // The frozen node stays a member, and has no partition: those are all on the first.
        var nodes = await StartNodesAsync(2, """
            akka.cluster.failure-detector.acceptable-heartbeat-pause = 5m
            akka.remote.watch-failure-detector.acceptable-heartbeat-pause = 5m
            akka.cluster.sharding.rebalance-interval = 1h
            """);
        var tables = Tables();
        using var first = new RawPeer(nodes[1].Fix);
        await first.LogOnAsync(heartbeat: 3600);
        await first.AskAsync($"35=D 11=a {Sell} 38=10", "34=2 150=0");
        await using (var blocker = await tables.OpenAsync())
        {
            await blocker.RunAsync("BEGIN; LOCK exchange_fix_names");
            await first.SendAsync($"35=D 11=b {Sell} 38=5");
            await Wait.UntilAsync(async () => await tables.ConnectionsAsync("wait_event = 'relation'") == 1);
            nodes[1].Program.Signal("STOP");
        }
        await using var bob = await ConnectAsync(nodes[0], "bob");
        await SendAsync(bob, "B 1 A 100 4");

        using var second = await first.MoveToAsync(nodes[0].Fix, answer: 3);
        await second.ExpectAsync("34=4 35=2 7=3", "34=5 11=a 150=F 14=4");
        await second.ResendAsync(3, $"35=D 11=b {Sell} 38=5");
        await second.ExpectAsync("34=6 11=b 150=0");
        nodes[1].Program.Signal("CONT");

        await first.ExpectHangUpAsync();
        using var third = await second.MoveToAsync(nodes[1].Fix, answer: 7);
        await second.ExpectHangUpAsync();
        await third.AskAsync("35=q 11=all 530=7", "34=8 11=a 150=4 14=4", "11=b 150=4", "35=r 533=2");
        Assert.Empty((await bob.GetDepthAsync("A")).Asks);
    }

    [PostgresFact]
    public async Task A_single_hosts_session_goes_on_in_a_cluster_on_any_node()
    {
        var (host, address) = await Bench.ServeFixAsync("--data", "node0");
        using var first = new RawPeer(address);
        await first.LogOnAsync();
        var placed = await first.AskAsync($"35=D 11=a {Sell} 38=10", "34=2 150=0");
        await first.AskAsync("35=F 11=b 41=a 55=A 54=2", "34=3 150=4");
        host.Kill();

        var nodes = await StartNodesAsync(2);

        using var second = await first.MoveToAsync(nodes[1].Fix, answer: 4);
        await second.AskAsync("35=2 7=2 16=2", $"34=2 43=Y 17={placed[17]}");
        await second.AskAsync($"35=D 11=a {Sell} 38=10", "34=5 103=6");
        await second.AskAsync($"35=D 11=c {Sell} 38=10", "34=6 150=0");
        nodes[1].Program.Signal("TERM");
        await second.ExpectAsync("34=7 35=5");
        using var third = await second.MoveToAsync(nodes[0].Fix, answer: 8);
        await third.AskAsync("35=F 11=d 41=c 55=A 54=2", "34=9 150=4");
        Assert.Equal(0, (await nodes[1].Program.ExitAsync()).Code);
        Assert.Equal(
            ["CLIENT1.db.moved", "CLIENT2.db.moved"],
            Directory.GetFiles(Bench.PathOf("node0/fix")).Select(Path.GetFileName).Order());
    }

    private static async Task<ExchangeClient> ConnectAsync(Node node, string account) =>
        await ExchangeClient.ConnectAsync(await node.Program.AddressAsync(), new() { Account = account });

    private SharedTables Tables() =>
        new(new HostFiles(Bench.PathOf("cluster.conf"), dataPath: null).ClusterStoreOptions(isShared: true).Postgres!);

    /// <summary>One after another, so that the first founds the cluster.</summary>
    private async Task<List<Node>> StartNodesAsync(int count, string settings = "")
    {
        WriteSettings("cluster.conf");
        File.AppendAllText(Bench.PathOf("cluster.conf"), $"\n{settings}");
        var nodes = new List<Node>();
        for (var number = 0; number < count; number++)
        {
            var program = StartNode(number, "--fix-port", "0", "--data", $"node{number}");
            nodes.Add(new Node(program, await program.LoggedAsync(@"FIX 4\.4 is on (\S+),")));
        }
        return nodes;
    }

    private sealed record Node(RunningProgram Program, string Fix);
}
