using System.Text.RegularExpressions;
using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Tests.Durability;
using ActorExchange.Tests.Http;
using static ActorExchange.Tests.ExchangeTest;
using static ActorExchange.Tests.Operating.OperatorTest;

namespace ActorExchange.Tests.Clustering;

/// <summary>Money and an operator's changes in a cluster.</summary>
public sealed class ClusterVenueTests : ClusterTest
{
    [PostgresFact]
    public async Task A_change_on_one_node_holds_in_every_partition_and_on_a_node_that_comes_later()
    {
        Assert.DoesNotContain(Partition.OfLedger, "A B G".Split(' ').Select(one => Partition.Of(Symbol.From(one), 12)));
        Configure("");
        var (first, second) = (StartNode(0), StartNode(1));
        await using var boss = await ConnectAsync(first, "boss", BossKey);
        await using var alice = await ConnectAsync(second, "alice", AliceKey);
        await Wait.UntilAsync(async () => await alice.Session.StatusAsync() is var view
            && Regex.Count(view, "up +6\n") == 2 && Regex.Count(view, "trading") == 12);
        await using var watch = alice.WatchAsync("G").GetAsyncEnumerator();
        await watch.NextAsync();
        var venue = boss.Operator;

        var key = await venue.AddAccountAsync("bob");
        await using var bob = await ConnectAsync(second, "bob", key);
        await SendAsync(bob, "B 1 A 5 1;B 2 B 5 1;B 3 G 5 1");
        await venue.AddAssetAsync(new("USD", 2));
        await venue.AddAssetAsync(new("GOLD", 0));
        var terms = new InstrumentTerms { Base = "GOLD", Quote = "USD", MakerFee = 0.01m };
        await RefusedAsync(ExchangeError.ConflictingChange, () => venue.ListInstrumentAsync("G", terms));
        await RefusedAsync(ExchangeError.ConflictingChange, () => venue.ListInstrumentAsync("A", new() { Tick = 2 }));
        await venue.SuspendAsync("bob");
        Assert.Empty(await bob.GetOrdersAsync());
        Assert.Equal(["R 4 suspended"], await SendAsync(bob, "B 4 B 5 1"));
        await venue.ReinstateAsync("bob");
        await venue.ListInstrumentAsync("G", terms);
        await venue.DelistInstrumentAsync("B");

        await SendAsync(boss, "DEPOSIT 1 alice GOLD 2;DEPOSIT 2 bob USD 100");
        Assert.Equal(["S 1 G 100 2"], await SendAsync(alice, "S 1 G 100 2"));
        Assert.Equal(
            ["E - 5 1 100 1", "R 6 funds", "R 7 symbol"], await SendAsync(bob, "B 5 G 100 1;B 6 G 1 1;B 7 B 5 1"));
        Assert.Equal([new("GOLD", 0, 1, 0), new("USD", 99, 0, 0)], await alice.GetBalancesAsync());
        Assert.Equal(["A", "G"], (await bob.GetInstrumentsAsync()).Select(one => one.Symbol).Order());
        while (await watch.NextAsync() is not (Depth { Asks: [{ Price: 100 }] } or LevelChanged { Price: 100 }))
        {
        }
        await venue.RevokeKeyAsync("alice");
        await alice.Session.Ended.Soon();

        first.Signal("TERM");
        await first.ExitAsync();
        var third = StartNode(2);
        await RefusedAsync(ExchangeError.LoginRefused, () => ConnectAsync(third, "alice", AliceKey));
        await using var back = await ConnectAsync(third, "bob", key);
        Assert.Equal([new DepthLevel(100, 1)], (await back.GetDepthAsync("G")).Asks);
        Assert.Equal(["R 8 symbol"], await SendAsync(back, "B 8 B 5 1"));
        Bench.Write("bob.key", key);
        Assert.Equal(
            (0, "account,asset,available,held,total,credit\n\"bob\",\"GOLD\",1,0,1,0\n", ""),
            await Bench.RunAsync(
                "export", "balances", "--cluster", "--config", "cluster.conf", "--key-file", "bob.key"));
    }

    [PostgresFact]
    public async Task A_funded_and_amended_host_moves_to_a_cluster_whole()
    {
        var key = "";
        Configure(Funds.Venue.Settings);
        File.WriteAllText(Bench.PathOf("host.conf"), $"exchange {{\n{Funds.Venue.Settings}{Accounts}}}");
        Bench.Write("boss.key", BossKey);
        var (host, _) = await Bench.ServeDurablyAsync("--config", "host.conf");
        await using (var boss = await ConnectAsync(host, "boss", BossKey))
        {
            key = await boss.Operator.AddAccountAsync("bob");
            await boss.Operator.SetLimitsAsync("bob", new() { OpenOrders = 2 });
            await boss.Operator.DelistInstrumentAsync("B");
            await SendAsync(boss, "DEPOSIT 1 boss GOLD 5;DEPOSIT 2 bob USD 90;S 1 G 10 5");
            await using var bob = await ConnectAsync(host, "bob", key);
            Assert.Equal("R 4 open-orders", (await SendAsync(bob, "B 1 G 10 2;B 2 G 9 1;B 3 A 1 1;B 4 C 1 1"))[^1]);
        }
        host.Signal("TERM");
        await host.ExitAsync();

        Assert.Equal(0, (await Bench.RunAsync("cluster", "import", "--config", "cluster.conf")).Code);

        foreach (var table in (string[])["balances", "ledger"])
        {
            var before = await Bench.RunAsync("export", table, "--config", "host.conf", "--key-file", "boss.key");
            Assert.Contains("\"fees\"", before.Output);
            Assert.Equal(
                before,
                await Bench.RunAsync(
                    "export", table, "--cluster", "--config", "cluster.conf", "--key-file", "boss.key"));
        }
        await using var moved = await ConnectAsync(StartNode(0), "bob", key);
        Assert.Equal(
            ["X 2 A", "X 4 R", "E - 5 2 10 3", "R 6 symbol"], await SendAsync(moved, "C 2;C 4;B 5 G 10 3;B 6 B 1 1"));
    }

    private static async Task<ExchangeClient> ConnectAsync(RunningProgram node, string account, string key) =>
        await ExchangeClient.ConnectAsync(await node.AddressAsync(), new() { Account = account, Key = key });

    private void Configure(string settings)
    {
        WriteSettings("cluster.conf");
        File.AppendAllText(Bench.PathOf("cluster.conf"), $"\nexchange {{\n{settings}{HttpTest.Accounts}\n}}");
    }
}
