using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Gateways.Fix.Storage.Shared;
using ActorExchange.Persistence;
using ActorExchange.Persistence.Databases;
using ActorExchange.Tests.Durability;
using ActorExchange.Tests.Releases;
using Npgsql;

namespace ActorExchange.Tests.Fix;

/// <summary>A session's rows in PostgreSQL: faults, fencing, limits and refusals.</summary>
public sealed class SharedStoreTests : SharedFixTest
{
    private const string Order = $"35=D 11=a {Sell} 44=100 38=10";

    [PostgresFact]
    public async Task While_the_database_is_down_Logons_are_dropped_and_afterwards_nothing_is_missing()
    {
        await SetUpAsync();
        var node = await OpenNodeAsync();
        using var first = await ConnectRawAsync(node);
        await first.AskAsync(Order, "34=2 150=0");

        await Database.SetDownAsync(true);
        await BuyAsync("B 1 A 100 4");

        await first.ExpectHangUpAsync();
        await Assert.ThrowsAsync<EndOfStreamException>(() => first.MoveToAsync(node.Address, answer: 3));
        await Database.SetDownAsync(false);
        using var second = await first.MoveToAsync(node.Address, answer: 3);
        await second.AskAsync("35=0", "34=4 150=F 14=4");
        await second.AskAsync("35=H 11=a 55=A 54=2", "34=5 150=I 14=4");
        Assert.False(node.Running!.Completion.IsCompleted);
    }

    [PostgresTheory]
    [InlineData("requests", "RAISE disk_full")]
    [InlineData("requests", "PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(60)")]
    [InlineData("sent", "RAISE disk_full")]
    [InlineData("sent", "PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(60)")]
    public async Task Nothing_leaves_from_a_write_that_fails(string table, string fault)
    {
        await SetUpAsync();
        var (node, same) = (await OpenNodeAsync(), await LogInAsync(Venue, "CLIENT1"));
        using var first = await ConnectRawAsync(node);
        await Tables.SabotageAsync(table, fault);

        await first.SendAsync(Order);

        await first.ExpectHangUpAsync();
        var wasTaken = table == "sent";
        Assert.Equal(wasTaken ? 1 : 0, (await same.GetOrdersAsync()).Count);
        await Tables.MendAsync();
        using var second = await first.MoveToAsync(node.Address, answer: 2);
        if (!wasTaken)
        {
            await second.ExpectAsync("35=2 7=2");
            await second.ResendAsync(2, Order);
        }
        await second.ExpectAsync("11=a 150=0 43=");
        await second.AskAsync("35=H 11=a 55=A 54=2", "150=I 39=0");
        Assert.Single(await same.GetOrdersAsync());
    }

    [PostgresFact]
    public async Task A_report_whose_commit_was_never_answered_comes_as_a_resend()
    {
        await SetUpAsync();
        var server = new NpgsqlConnectionStringBuilder(Tables.ConnectionString);
        using var line = new FaultyProxy(server.Host!, server.Port);
        var node = await OpenFixAsync(
            Venue, postgres: $"{Tables.ConnectionString};Host=127.0.0.1;Port={line.Port};SSL Mode=Disable");
        using var first = await ConnectRawAsync(node);

        // The turn that reports the order also deletes its request.
        line.LoseReply("DELETE 1"u8);
        await first.SendAsync(Order);

        await first.ExpectHangUpAsync();
        using var second = await first.MoveToAsync(node.Address, answer: 3);
        await second.AskAsync("35=2 7=2 16=2", "34=2 43=Y 11=a 150=0");
        await second.AskAsync("35=H 11=a 55=A 54=2", "34=4 150=I");
        await node.DisposeAsync();
    }

    [PostgresTheory]
    [InlineData(false, "has been taken by another node")]
    [InlineData(true, "cannot be used")]
    public async Task An_owner_that_has_stalled_is_replaced_and_then_commits_nothing(bool isInWrite, string cause)
    {
        await SetUpAsync();
        using var stock = new ConnectionStock(Tables.ConnectionString);
        using var stalled = TakeSession(stock);
        stalled.Insert(Table.Sent, 1L, 2L, SessionDatabase.Seal("stale"));
        if (isInWrite)
            Assert.Single(stalled.Read<string>(Table.Sent, SessionDatabase.Everything));

        using var peer = await ConnectRawAsync(await OpenNodeAsync());

        Assert.Contains(cause, Assert.Throws<StoreException>(stalled.Commit).Message);
        Assert.Equal(0L, await Tables.SqlAsync("SELECT count(*) FROM exchange_fix_sent"));
        await peer.AskAsync(Order, "34=2 150=0");
    }

    [PostgresFact]
    public async Task The_owner_of_a_deleted_session_is_told_so_and_does_not_take_it_for_empty()
    {
        await SetUpAsync();
        using var stock = new ConnectionStock(Tables.ConnectionString);
        using var owner = TakeSession(stock);

        await Tables.SqlAsync("DELETE FROM exchange_fix_sessions");

        var refusal = Assert.Throws<StoreException>(() => owner.Read<string>(Table.Sent, SessionDatabase.Everything));
        Assert.Contains("deleted", refusal.Message);
    }

    [PostgresFact]
    public async Task Many_sessions_share_four_connections()
    {
        await SetUpAsync();
        var names = Enumerable.Range(1, 7).Select(number => $"DESK{number}").ToList();
        var node = await OpenNodeAsync(string.Join('\n', names.Select(name => $"sessions.{name}.account = ann")));
        var peers = names.ConvertAll(name => new RawPeer(node.Address, name));
        await Task.WhenAll(peers.Select(peer => peer.LogOnAsync()));

        await using (var blocker = await Tables.OpenAsync())
        {
            await blocker.RunAsync("BEGIN; LOCK exchange_fix_names");
            await Task.WhenAll(peers.Select(peer => peer.SendAsync(Order)));
            await Wait.UntilAsync(async () => await Tables.ConnectionsAsync("wait_event = 'relation'") >= 4);
        }

        await Task.WhenAll(peers.Select(peer => peer.ExpectAsync("34=2 11=a 150=0")));
        Assert.Equal(4, await Tables.ConnectionsAsync());
        peers.ForEach(peer => peer.Dispose());
    }

    [PostgresFact]
    public async Task A_session_forgets_its_own_old_ClOrdIDs_and_keeps_those_of_open_orders()
    {
        const string Lapsing = $"{Sell} 44=100 38=1 59=3";
        await SetUpAsync();
        var node = await OpenNodeAsync("remembered-requests = 5");
        using var peer = await ConnectRawAsync(node);
        using var other = new RawPeer(node.Address, "CLIENT2");
        await other.LogOnAsync();
        await other.AskAsync($"35=D 11=0 {Lapsing}", "150=0", "150=4");
        await peer.AskAsync(Order, "150=0");

        for (var i = 0; i < 10; i++)
            await peer.AskAsync($"35=D 11={i} {Lapsing}", "150=0", "150=4");

        await peer.AskAsync($"35=D 11=0 {Lapsing}", "150=0", "150=4");
        await peer.AskAsync($"35=D 11=9 {Lapsing}", "103=6");
        await peer.AskAsync(Order, "103=6");
        await other.AskAsync($"35=D 11=0 {Lapsing}", "103=6");
    }

    [PostgresTheory]
    [InlineData("UPDATE exchange_fix_format SET format = 3", "", "format 3, and this version reads 2: use a newer one")]
    [InlineData("UPDATE exchange_fix_state SET data = data || 'x'", "", "does not match its checksum")]
    [InlineData("SELECT 1", "sessions.CLIENT1.account = ann", "for account 'CLIENT1', not")]
    public async Task A_node_does_not_start_on_tables_that_it_cannot_trust(string harm, string fix, string cause)
    {
        await SetUpAsync();
        await using (var node = await OpenNodeAsync())
            (await ConnectRawAsync(node)).Dispose();
        await Tables.SqlAsync(harm);

        var refusal = await Assert.ThrowsAsync<StoreException>(() => OpenNodeAsync(fix));

        Assert.Contains("PostgreSQL database", refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    [PostgresFact]
    public async Task Deleting_its_row_starts_a_session_afresh()
    {
        await SetUpAsync();
        var node = await OpenNodeAsync();
        using var first = await ConnectRawAsync(node);
        await first.AskAsync(Order, "34=2 150=0");

        await Tables.SqlAsync("DELETE FROM exchange_fix_sessions WHERE comp_id = 'CLIENT1'");

        await first.ExpectHangUpAsync();
        first.NextNumber = 1;
        using var second = await first.MoveToAsync(node.Address, answer: 1);
        await second.AskAsync(Order, "34=2 150=0");
    }

    private static SessionRows TakeSession(ConnectionStock stock)
    {
        SharedFormat.Prepare(stock);
        var rows = new SessionRows(stock, "CLIENT1");
        Assert.True(rows.TryTake(() => true));
        rows.Commit();
        return rows;
    }
}
