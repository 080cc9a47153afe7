using System.Net;
using System.Net.Http.Json;
using ActorExchange.Client;
using ActorExchange.Persistence;
using ActorExchange.Persistence.Databases;
using ActorExchange.Tests.Durability;
using Npgsql;
using static ActorExchange.Tests.ExchangeTest;

namespace ActorExchange.Tests.Clustering;

/// <summary>A node whose database goes away. <c>scripts/cluster-test</c> restarts the server itself.</summary>
public sealed class OutageTests : ClusterTest
{
    [PostgresFact]
    public async Task A_node_refuses_what_is_new_keeps_what_it_has_and_resumes()
    {
        WriteSettings("cluster.conf", "partitions = 3");
        var node = StartNode(0, "--http-port", "0");
        var address = await node.AddressAsync();
        using var http = new HttpClient { BaseAddress = new Uri(await node.LoggedAsync(@"API are at (\S+)")) };
        http.DefaultRequestHeaders.Add("X-Account", "bob");
        var order = new { id = 1, symbol = "A", side = "buy", price = 5, quantity = 1 };
        await using var ann = await ExchangeClient.ConnectAsync(address, new() { Account = "ann" });
        await SendAsync(ann, "S 1 A 5 3");

        await Database.SetDownAsync(true);
        var held = SendAsync(ann, "M 1 5 2;S 2 B 5 1");
        await node.LoggedAsync("Waiting for the database");

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await http.GetAsync("/health")).StatusCode);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await http.PostAsJsonAsync("/api/orders", order)).StatusCode);
        Assert.Contains(
            "waiting for its database", (await Bench.PipeAsync("B 1 A 5 1", "send", "--to", address)).Errors);
        Assert.False(held.IsCompleted);

        await Database.SetDownAsync(false);

        Assert.Equal(["M 1 A", "S 2 B 5 1"], await held.Soon());
        Assert.Equal(HttpStatusCode.OK, (await http.PostAsJsonAsync("/api/orders", order)).StatusCode);
        Assert.Equal([(1UL, 1m), (2UL, 1m)], (await ann.GetOrdersAsync()).Select(open => (open.Id, open.Open)));
    }

    [PostgresFact]
    public async Task A_write_that_the_outage_cuts_off_inside_the_server_counts_once()
    {
        await using var store = await OpenAsync();
        await store.Journal().AppendAsync(1, [1]);
        await using var blocker = new NpgsqlConnection($"{Database.ConnectionString};Pooling=false");
        await blocker.OpenAsync();
        await blocker.RunAsync("BEGIN; LOCK exchange_journal");
        var write = store.Journal().AppendAsync(2, [2]);
        await Wait.UntilAsync(async () => await blocker.RunAsync(
            "SELECT count(*) FROM pg_locks WHERE relation = 'exchange_journal'::regclass AND NOT granted") is > 0L);

        await Database.SetDownAsync(true);
        await Wait.UntilAsync(() => !store.Node!.Lock.IsConnected);
        await Database.SetDownAsync(false);

        await write.Soon();
        Assert.Equal([[1], [2]], await store.Journal().ReadAsync(after: 0).ToListAsync());
    }

    [PostgresFact]
    public async Task A_server_that_falls_silent_holds_up_nothing_once_another_answers()
    {
        var server = new NpgsqlConnectionStringBuilder(Database.ConnectionString);
        using var proxy = new FaultyProxy(server.Host!, server.Port);
        (server.Host, server.Port) = ("127.0.0.1", proxy.Port);
        await using var store = await OpenAsync(server.ToString());
        await store.Journal().AppendAsync(1, [1]);

        proxy.FallSilent();
        var reads =
            Enumerable.Range(0, 3).Select(_ => store.Journal().ReadAsync(after: 0).CountAsync().AsTask()).ToList();
        await store.Journal().AppendAsync(2, [2]).Soon();

        await Assert.ThrowsAsync<StoreException>(() => Task.WhenAll(reads).Soon());
        Assert.Equal([[1], [2]], await store.Journal().ReadAsync(after: 0).ToListAsync().AsTask().Soon());
    }

    [PostgresFact]
    public async Task A_database_that_comes_back_without_an_entry_is_never_written()
    {
        await using var store = await OpenAsync();
        await store.Journal().AppendAsync(1, [1]);
        await store.Journal().AppendAsync(2, [2]);
        await using (var connection = new NpgsqlConnection($"{Database.ConnectionString};Pooling=false"))
        {
            await connection.OpenAsync();
            await connection.RunAsync("DELETE FROM exchange_journal WHERE sequence_number = 2");
        }

        await Database.SetDownAsync(true);
        var write = store.Journal().AppendAsync(3, [3]);
        await Database.SetDownAsync(false);

        var failure = await Assert.ThrowsAsync<StoreException>(store.Held.Soon);
        Assert.EndsWith("has come back with 1 of partition 0's 2 journal entries", failure.Message);
        await Assert.ThrowsAsync<StoreException>(write.Soon);
    }

    [PostgresFact]
    public async Task A_node_that_alone_has_lost_the_database_stops()
    {
        WriteSettings("cluster.conf", "partitions = 1");
        var server = new NpgsqlConnectionStringBuilder(Database.ConnectionString);
        using var proxy = new FaultyProxy(server.Host!, server.Port);
        (server.Host, server.Port) = ("127.0.0.1", proxy.Port);
        var cutOff = Bench.Start(
            ["serve", "--cluster", "--cluster-port", $"{Ports[0]}", "--port", "0", "--config", "cluster.conf"],
            closeOutput: false,
            start => start.Environment["EXCHANGE_POSTGRES"] = server.ToString());
        await cutOff.AddressAsync();
        var addresses = await Task.WhenAll(StartNode(1).AddressAsync(), StartNode(2).AddressAsync());
        await using var ann = await ExchangeClient.ConnectAsync(addresses[0], new() { Account = "ann" });

        proxy.Dispose();

        Assert.Equal(["B 1 A 1 1"], await SendAsync(ann, "B 1 A 1 1"));
        Assert.Contains("cannot reach the database, and the others can", (await cutOff.ExitAsync()).Errors);
    }

    private Task<Store> OpenAsync(string? server = null) =>
        Store.OpenAsync(new() { Directory = "", Postgres = server ?? Database.ConnectionString, IsShared = true });
}
