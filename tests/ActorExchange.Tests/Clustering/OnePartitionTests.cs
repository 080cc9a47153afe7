using System.Text.RegularExpressions;
using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Tests.Durability;
using static ActorExchange.Tests.ExchangeTest;

namespace ActorExchange.Tests.Clustering;

public sealed class OnePartitionTests : ClusterTest
{
    [PostgresFact]
    public async Task The_spare_takes_over_from_a_killed_node_and_the_third_becomes_the_spare()
    {
        WriteSettings("cluster.conf", "partitions = 1");
        var active = StartNode(0);
        var addresses = new List<string> { await active.AddressAsync() };
        RunningProgram[] others = [StartNode(1), StartNode(2)];
        addresses.AddRange(await Task.WhenAll(others.Select(node => node.AddressAsync())));
        await using var ann = await ExchangeClient.ConnectAsync(string.Join(',', addresses), new() { Account = "ann" });
        await SendAsync(ann, "B 1 A 5 1;B 2 B 5 1");
        await Wait.UntilAsync(async () => await ann.Session.StatusAsync() is var status
            && status.Contains($":{Ports[2]} ") && Regex.IsMatch(status, @"trading +2 +127"));

        active.Kill();

        Assert.Equal(["R 1 duplicate-id", "E 2 3 1 5 1"], await SendAsync(ann, "B 1 C 1 1;S 3 B 5 1"));
        var heir = Assert.Single(others, node => node.Errors.Contains("Partition 0 is here"));
        Assert.Contains("is here, from its spare", heir.Errors);
        await others.Single(node => node != heir).LoggedAsync("Partition 0 has a spare here");
        Assert.Equal([1, 2, 3, 4], (await ann.ReadReportsAsync().NextAsync(4)).Select(report => report.Sequence));

        Array.ForEach(others, node => node.Signal("TERM"));
        Assert.All(await Task.WhenAll(others.Select(node => node.ExitAsync())), exit => Assert.Equal(0, exit.Code));
        ann.Session.For(0).End(new ExchangeException(ExchangeError.Closed, "there is nobody to log out from"));
    }

    [PostgresFact]
    public async Task A_single_hosts_database_is_a_clusters_and_back_again()
    {
        WriteSettings("cluster.conf", "partitions = 1");
        await SendThenStopAsync(Bench.Start("serve", "--port", "0", "--config", "cluster.conf"), "S 1 A 5 3");

        Assert.Equal(["E 1 2 1 5 1"], await SendThenStopAsync(StartNode(0), "B 2 A 5 1"));

        Assert.Equal(
            ["R 2 duplicate-id", "E 1 3 2 5 2"],
            await SendThenStopAsync(
                Bench.Start("serve", "--port", "0", "--config", "cluster.conf"), "B 2 B 1 1;B 3 A 5 2"));
    }

    [PostgresFact]
    public async Task A_hosts_files_are_imported_into_one_partition()
    {
        WriteSettings("cluster.conf", "partitions = 1");
        await SendThenStopAsync(Bench.Start("serve", "--port", "0"), "S 1 A 5 3;S 2 B 5 3");

        Assert.Equal(0, (await Bench.RunAsync("cluster", "import", "--config", "cluster.conf")).Code);

        Assert.Equal(["R 1 duplicate-id", "X 2 A"], await SendThenStopAsync(StartNode(0), "B 1 C 1 1;C 2"));
    }

    [PostgresFact]
    public async Task The_Unix_socket_is_served_by_whichever_node_is_active()
    {
        WriteSettings("cluster.conf", "partitions = 1");
        var first = StartNode(0, "--socket", "first.sock");
        await first.AddressAsync();
        var second = StartNode(1, "--socket", "second.sock");
        await second.LoggedAsync("has a spare here");
        using (var client = await CourseClient.ConnectAsync(Bench.PathOf("first.sock")))
            client.Send('S', 1, "A", 5, 3);
        Assert.Equal(["S 1 A 5 3"], await first.LinesAsync(1));
        using var waiting = await CourseClient.ConnectAsync(Bench.PathOf("second.sock"));
        waiting.Send('B', 2, "A", 5, 1);

        first.Signal("TERM");

        Assert.Equal(["E 1 2 1 5 1"], await second.LinesAsync(1));
        Assert.Equal(0, (await first.ExitAsync()).Code);
        WriteSettings("cluster.conf");
        Assert.Contains("partitions = 1", (await StartNode(2, "--socket", "third.sock").ExitAsync()).Errors);
    }

    private async Task<string[]> SendThenStopAsync(RunningProgram host, string commands)
    {
        var (_, output, _) = await Bench.PipeAsync(commands, "send", "--to", await host.AddressAsync());
        host.Signal("TERM");
        Assert.Equal(0, (await host.ExitAsync()).Code);
        return RunningProgram.WithoutTimes(output);
    }
}
