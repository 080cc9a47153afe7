using System.Net;
using System.Net.Http.Json;
using System.Net.WebSockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.RegularExpressions;
using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Tests.Commands;
using ActorExchange.Tests.Durability;
using ActorExchange.Tests.Fix;
using static ActorExchange.Tests.ExchangeTest;

namespace ActorExchange.Tests.Clustering;

public sealed class ClusterTests : ClusterTest
{
    [PostgresFact]
    public async Task Nodes_on_mutual_TLS_act_as_one_exchange_and_keep_a_stranger_out()
    {
        TlsTests.WriteCertificate(Bench, "node");
        TlsTests.WriteCertificate(Bench, "stranger");
        WriteSettings("cluster.conf", "tls { certificate = node.pem, key = node.key, authority = node.pem }");
        WriteSettings("stranger.conf", "tls { certificate = stranger.pem, key = stranger.key, authority = node.pem }");
        var (first, second) = (StartNode(0), StartNode(1, "--http-port", "0"));
        await using var alice = await ExchangeClient.ConnectAsync(
            await first.AddressAsync(), new() { Account = "alice" });
        await using var bob = await ExchangeClient.ConnectAsync(await second.AddressAsync(), new() { Account = "bob" });

        // The first node starts with every partition. One that moves gives a watch a new snapshot in place of a trade.
        await Wait.UntilAsync(async () => await bob.Session.StatusAsync() is var view
            && Regex.Count(view, "up +6\n") == 2 && Regex.Count(view, "trading") == 12);

        // The symbols A, B and C are in different partitions.
        var placed = await Task.WhenAll("S 1 A 5 9;S 2 B 5 9;S 3 C 5 9;S 4 C 6 9".Split(';')
            .Select(line => alice.Session.SubmitAsync(Parse(line))));
        Assert.Equal(3, placed.DistinctBy(answer => answer[0].Partition).Count());
        await using (var other = await ExchangeClient.ConnectAsync(
            await second.AddressAsync(), new() { Account = "alice" }))
        {
            Assert.Equal(
                ["R 1 duplicate-id", "X 1 A", "M 2 A", "X 9 R", "B 9 A 1 1", "R 9 duplicate-id", "X 9 A"],
                await SendAsync(other, "B 1 B 1 1;C 1;M 2 5 8;C 9;B 9 A 1 1;B 9 C 1 1;C 9"));
        }

        await using var watch = bob.WatchAsync("B").GetAsyncEnumerator();
        Assert.Equal([new DepthLevel(5, 8)], Assert.IsType<Depth>(await watch.NextAsync()).Asks);
        await TradeOverHttpAsync(await second.LoggedAsync(@"API are at (\S+)"));
        Assert.Equal(3, Assert.IsType<MarketTrade>(await watch.NextAsync()).Quantity);
        Assert.Equal(
            [(2UL, 5m), (3UL, 9m), (4UL, 9m)], (await alice.GetOrdersAsync()).Select(order => (order.Id, order.Open)));
        Assert.Equal(["X 2 A", "X 3 A", "X 4 A"], await SendAsync(alice, "C *"));

        var stranger = Bench.Start(
            "serve", "--cluster", "--cluster-port", $"{Ports[2]}", "--port", "0", "--config", "stranger.conf");
        await first.LoggedAsync("A connection for the cluster is refused");
        await stranger.LoggedAsync("(?i)couldn't join");
        var (code, status, _) = await Bench.RunAsync("status", "--to", await first.AddressAsync());
        Assert.Equal(0, code);
        Assert.Matches($@"(?s):{Ports[0]} +up .*\npartition", status);
        Assert.Matches($@":{Ports[1]} +up ", status);
        Assert.DoesNotContain($":{Ports[2]}", status);
    }

    [PostgresFact]
    public async Task Whatever_takes_a_dead_nodes_port_stops_no_other_node()
    {
        TlsTests.WriteCertificate(Bench, "node");
        TlsTests.WriteCertificate(Bench, "stranger");
        WriteSettings("cluster.conf", "tls { certificate = node.pem, key = node.key, authority = node.pem }");
        RunningProgram[] nodes = [StartNode(0), StartNode(1), StartNode(2)];
        var addresses = await Task.WhenAll(nodes.Select(node => node.AddressAsync()));

        nodes[2].Kill();
        using var squatter = new Squatter(
            Ports[2], X509Certificate2.CreateFromPemFile(Bench.PathOf("stranger.pem"), Bench.PathOf("stranger.key")));
        await Wait.UntilAsync(() => squatter.HasFailedBothWays);

        foreach (var (id, address) in addresses[..2].Index())
        {
            await using var client = await ExchangeClient.ConnectAsync(address, new() { Account = "Łukasz" });
            Assert.Equal([$"B {id} A 9 5"], await SendAsync(client, $"B {id} A 9 5"));
        }
        Assert.Contains($":{Ports[2]} is not a node of ours", nodes[0].Errors + nodes[1].Errors);
    }

    [PostgresFact]
    public async Task A_node_s_FIX_session_takes_an_order_its_replaces_and_its_cancel_back_to_back()
    {
        WriteSettings("cluster.conf");
        var (node, _) = (StartNode(0, "--fix-port", "0"), StartNode(1));
        using var peer = new RawPeer(await node.LoggedAsync(@"FIX 4\.4 is on (\S+),"));
        await peer.LogOnAsync();

        await peer.SendAsync(
            "35=D 11=a 55=A 54=2 40=2 44=100 38=10", "35=F 11=b 41=a 55=A 54=2", "35=D 11=c 55=A 54=1 40=2 44=100 38=1",
            "35=G 11=d 41=c 44=101 38=2", "35=G 11=e 41=d 44=102 38=3", "35=F 11=f 41=e 55=A 54=1");

        await peer.ExpectAsync("11=a 150=0", "11=b 150=4", "11=c 150=0", "11=d 150=5", "11=e 150=5", "11=f 150=4 38=3");
    }

    [PostgresFact]
    public async Task A_single_hosts_data_moves_to_a_cluster_whole()
    {
        WriteSettings("cluster.conf");
        var (host, address) = await Bench.ServeDurablyAsync();
        foreach (var account in (string[])["alice", "bob"])
            await Bench.PipeAsync(string.Join(';', FullFlow.Of(account.Length, symbols: 8).Take(3000)), "send", "--to",
                address, "--account", account);
        await Bench.PipeAsync("S 1 A 5 9 show=2;B 2 A 5 1;B 3 B 1 1", "send", "--to", address, "--account", "carol");
        var fleeting = Bench.Start("send", "--to", address, "--account", "carol", "--cancel-on-disconnect");
        await fleeting.Input.WriteLineAsync("B 8 B 1 1");
        await fleeting.LinesAsync(1);
        Assert.Contains("in use by another host", (await ImportAsync()).Errors);
        host.Signal("TERM");
        await host.ExitAsync();

        Assert.Equal(0, (await ImportAsync()).Code);

        var before = await Bench.RunAsync("export", "trades");
        var after = await Bench.RunAsync("export", "trades", "--cluster", "--config", "cluster.conf");
        Assert.Equal(before.Output.Split('\n').Order(), after.Output.Split('\n').Order());
        Assert.InRange(before.Output.Count('\n'), 500, int.MaxValue);
        Assert.Contains("needs an empty database", (await ImportAsync()).Errors);

        await using var carol = await ExchangeClient.ConnectAsync(
            await StartNode(0).AddressAsync(), new() { Account = "carol" });
        Assert.Equal(
            ["R 2 duplicate-id", "E 1 4 2 5 1", "E 1 4 3 5 1", "X 3 A", "X 8 R"],
            await SendAsync(carol, "B 2 C 1 1;B 4 A 5 2;C 3;C 8"));

        WriteSettings("wrong.conf", "partitions = 5");
        var refused = await Bench.RunAsync(
            "serve", "--cluster", "--cluster-port", $"{Ports[1]}", "--port", "0", "--config", "wrong.conf");
        Assert.Equal(1, refused.Code);
        Assert.Contains("holds 12 partitions, but host.cluster.partitions is 5", refused.Errors);
        Assert.Contains(
            "use --cluster", (await Bench.RunAsync("serve", "--port", "0", "--config", "cluster.conf")).Errors);

        Task<(int Code, string Output, string Errors)> ImportAsync() =>
            Bench.RunAsync("cluster", "import", "--config", "cluster.conf");
    }

    private static async Task TradeOverHttpAsync(string url)
    {
        using var socket = new ClientWebSocket();
        await socket.ConnectAsync(new Uri(new Uri(url.Replace("http", "ws")), "/api/stream"), default);
        var login = """{"type":"login","account":"carol"}"""u8.ToArray();
        await socket.SendAsync(login, WebSocketMessageType.Text, true, default);
        await ReceiveUntilAsync("welcome");
        using var http =
            new HttpClient { BaseAddress = new Uri(url), DefaultRequestHeaders = { { "X-Account", "carol" } } };

        using var answer = await http.PostAsJsonAsync(
            "/api/orders", new { id = 1, symbol = "B", side = "buy", price = 5, quantity = 3 });

        Assert.Equal(HttpStatusCode.OK, answer.StatusCode);
        Assert.Contains("traded", await answer.Content.ReadAsStringAsync());
        await ReceiveUntilAsync("\"traded\"");

        async Task ReceiveUntilAsync(string text)
        {
            var buffer = new byte[64 * 1024];
            WebSocketReceiveResult received;
            do
                received = await socket.ReceiveAsync(new ArraySegment<byte>(buffer), default).Soon();
            while (!Encoding.UTF8.GetString(buffer, 0, received.Count).Contains(text));
        }
    }
}
