using ActorExchange.Actors.Durability;
using ActorExchange.Persistence;
using ActorExchange.Persistence.Databases;
using ActorExchange.Protocol;
using Npgsql;

namespace ActorExchange.Tests.Durability;

/// <summary>What a server's settings, a lost connection or a stalled neighbour must not do to a host.</summary>
public sealed class PostgresTests : DurableTest
{
    private const string Ours = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()";

    [PostgresFact]
    public async Task Every_write_waits_for_the_disk_whatever_the_server_is_set_to()
    {
        var site = await SiteAsync(Engine.Postgres);
        await TradeAsync(site, "B 1 A 9 5");

        // A reload changes only the settings that a session has not made itself.
        await site.SqlAsync("""
            CREATE TABLE seen (setting TEXT);
            CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                INSERT INTO seen SELECT setting || ' by ' || source FROM pg_settings WHERE name = 'synchronous_commit';
                RETURN NEW;
            END $$;
            CREATE TRIGGER note BEFORE INSERT ON exchange_journal FOR EACH ROW EXECUTE FUNCTION note()
            """);
        await SetAsync(site, "synchronous_commit = off");
        await TradeAsync(site, "B 2 A 9 5");
        await SetAsync(site, "synchronous_commit = remote_apply");
        await TradeAsync(site, "B 3 A 9 5");

        Assert.Equal(
            "on by session, remote_apply by session",
            await site.SqlAsync("SELECT string_agg(DISTINCT setting, ', ' ORDER BY setting) FROM seen"));
    }

    [PostgresFact]
    public async Task The_servers_time_limits_end_neither_an_idle_host_nor_its_slow_write()
    {
        var site = await SiteAsync(Engine.Postgres);
        await using var blocker = site.ConnectionFor("");
        await blocker.OpenAsync();
        foreach (var limit in (string[])["idle_session_timeout", "statement_timeout", "lock_timeout"])
            await SetAsync(site, $"{limit} = '3s'");
        var store = await OpenAsync(site);
        await Task.WhenAll(store.Journal().AppendAsync(1, [1]), store.Journal().ReadAsync(0).AnyAsync().AsTask());
        await blocker.RunAsync("BEGIN; LOCK exchange_journal");

        var slow = store.Journal().AppendAsync(2, [2]);
        await Wait.UntilAsync(async () => slow.IsCompleted || await site.SqlAsync(
            $"SELECT bool_or(wait_event_type = 'Lock' AND query_start < now() - interval '4s') {Ours}") is true);
        await blocker.RunAsync("COMMIT");

        await slow.Soon();
        Assert.False(store.Held.IsCompleted);
    }

    [PostgresFact]
    public async Task An_idle_connection_that_was_ended_is_replaced()
    {
        var site = await SiteAsync(Engine.Postgres);
        await TradeAsync(site, async client =>
        {
            await SendAsync(client, "B 1 A 9 5");
            Assert.NotEqual(0L, await site.SqlAsync($"""
                SELECT count(pg_terminate_backend(pid, 60000)) {Ours}
                AND pid NOT IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory')
                """));

            Assert.Equal(["B 2 A 9 5"], await SendAsync(client, "B 2 A 9 5"));
        });

        Assert.Equal(["X 1 A", "X 2 A"], await TradeAsync(site, "C *"));
    }

    [PostgresFact]
    public async Task No_new_connection_is_trusted_once_the_lock_is_gone()
    {
        var site = await SiteAsync(Engine.Postgres);
        var journal = (await OpenAsync(site)).Journal();
        await journal.AppendAsync(1, [1]);
        await site.SqlAsync($"SELECT count(pg_terminate_backend(pid, 60000)) {Ours}");

        var failure = await Assert.ThrowsAsync<StoreException>(() => journal.AppendAsync(2, [2]));

        Assert.Contains("lost the connection that holds its lock", failure.Message);
        Assert.Equal(1L, await site.SqlAsync("SELECT count(*) FROM exchange_journal"));
    }

    [PostgresFact]
    public async Task A_write_that_commits_without_an_answer_counts_once()
    {
        var site = await SiteAsync(Engine.Postgres);
        var server = new NpgsqlConnectionStringBuilder(site.Postgres) { SslMode = SslMode.Disable };
        using var proxy = new FaultyProxy(server.Host!, server.Port);
        (server.Host, server.Port) = ("127.0.0.1", proxy.Port);
        await using var store = await Store.OpenAsync(new() { Directory = "", Postgres = server.ToString() });
        await store.Journal().AppendAsync(1, [1]);

        proxy.LoseReply("INSERT 0 1"u8);
        await store.Journal().AppendAsync(2, [2]);
        Assert.True(proxy.HasLostTheReply);

        // The same bytes from another writer are not this one's own.
        proxy.LoseReply("INSERT 0 0"u8);
        var failure = await Assert.ThrowsAsync<StoreException>(() => store.Journal().AppendAsync(2, [2]));
        Assert.True(proxy.HasLostTheReply);
        Assert.Contains("its position is taken", failure.Message);
        Assert.Equal([[1], [2]], await store.Journal().ReadAsync(after: 0).ToListAsync());
    }

    [PostgresFact]
    public async Task A_node_frozen_inside_its_writes_holds_up_nobody_for_long()
    {
        var site = await SiteAsync(Engine.Postgres);
        var store = await OpenNodeAsync(site, partitions: 2);
        await using var frozen = site.ConnectionFor("");
        await frozen.OpenAsync();
        await frozen.RunAsync("""
            BEGIN;
            INSERT INTO exchange_journal (created, deleted, persistence_id, sequence_number, message)
            VALUES (0, FALSE, 'partition-0', 1, '');
            INSERT INTO exchange_id_blocks VALUES ('ann', 0, 128, 0)
            """);

        var write = store.Journal(0).AppendAsync(1, [1]);
        var claim = store.IdClaims.ResolveAsync("ann", [7], [1]);
        await store.Journal(1).AppendAsync(1, [2]).Soon();

        await write.Soon();
        Assert.Equal([1], await claim.Soon());
        await Assert.ThrowsAnyAsync<NpgsqlException>(() => frozen.RunAsync("COMMIT"));
        Assert.Equal([[1]], await store.Journal(0).ReadAsync(after: 0).ToListAsync());
    }

    [PostgresFact]
    public async Task A_node_holds_twenty_connections_however_many_partitions_it_has()
    {
        var site = await SiteAsync(Engine.Postgres);
        var store = await OpenNodeAsync(site, partitions: 32);
        await store.Journal().History.ClearAsync();
        await using var blocker = site.ConnectionFor("");
        await blocker.OpenAsync();
        await blocker.RunAsync("BEGIN; LOCK exchange_journal, exchange_id_blocks, exchange_history");

        var work = Task.WhenAll(Enumerable.Range(0, 32).SelectMany(partition => new[]
        {
            store.Journal(partition).AppendAsync(1, [1]),
            store.Journal(partition).ReadAsync(after: 0).CountAsync().AsTask(),
            store.IdClaims.ResolveAsync("ann", [(ulong)partition], [0]),
            store.Journal(partition).History.ReadAsync(new([0], [1]), most: 1),
        }));
        await Wait.UntilAsync(
            async () => await site.SqlAsync($"SELECT count(*) {Ours} AND wait_event_type = 'Lock'") is >= 19L);
        await blocker.RunAsync("COMMIT");
        await work.Soon();

        Assert.Equal(20L, await site.SqlAsync($"SELECT count(*) {Ours} AND application_name = 'actor-exchange'"));
    }

    [PostgresFact]
    public async Task The_right_to_found_a_cluster_is_one_nodes_and_ends_with_that_node()
    {
        var site = await SiteAsync(Engine.Postgres);
        var first = await OpenNodeAsync(site, partitions: 2);
        Assert.True(await first.Node!.TryFoundAsync());
        var holder = await site.SqlAsync($"SELECT pid {Ours} AND pid IN (SELECT pid FROM pg_locks WHERE objid > 0)");
        var second = await OpenNodeAsync(site, partitions: 2);
        Assert.False(await second.Node!.TryFoundAsync());

        await site.SqlAsync($"SELECT pg_terminate_backend({holder}, 60000)");
        await Wait.UntilAsync(async () => await site.SqlAsync($"""
            SELECT count(*) {Ours}
            AND pid IN (SELECT pid FROM pg_locks WHERE objid = {Persistence.Postgres.LockConnection.FoundingKey})
            """) is 1L);
        Assert.False(await second.Node!.TryFoundAsync());

        await first.DisposeAsync();
        await Wait.UntilAsync(second.Node.TryFoundAsync);
    }

    [PostgresFact]
    public async Task A_large_snapshot_is_kept_in_pieces_that_a_dump_can_hold()
    {
        var site = await SiteAsync(Engine.Postgres);
        await using var store = await Store.OpenAsync(
            new() { Directory = "", Postgres = site.Postgres, Partitions = 11, SnapshotPieceBytes = 100 });
        var (journal, neighbour) = (store.Journal(1), store.Journal(10));
        await neighbour.AppendAsync(1, [1]);
        await neighbour.SaveSnapshotAsync(new Snapshot(1, new byte[500]));

        foreach (var (index, size) in ((int[])[1234, 10, 160, 2000]).Index())
        {
            var snapshot = new Snapshot(index + 1, new byte[size]);
            new Random(size).NextBytes(snapshot.State);
            await journal.AppendAsync(snapshot.Position, [1]);
            await journal.SaveSnapshotAsync(snapshot with { State = new byte[300] });
            await journal.SaveSnapshotAsync(snapshot);
            Assert.Equal(snapshot.State, (await journal.LoadSnapshotAsync())!.State);
        }

        Assert.Equal(100, await site.SqlAsync("SELECT max(length(snapshot)) FROM exchange_snapshots"));
        Assert.Equal("1 3 4", await site.SqlAsync(
            "SELECT string_agg(DISTINCT sequence_number::text, ' ') FROM exchange_snapshots"));
        await site.SqlAsync("DELETE FROM exchange_snapshots WHERE persistence_id = 'partition-1/0007'");
        Assert.Contains(
            "snapshot 4 is damaged",
            (await Assert.ThrowsAsync<StoreException>(() => journal.LoadSnapshotAsync())).Message);
    }

    [PostgresFact]
    public async Task A_new_database_that_cannot_hold_every_name_is_refused()
    {
        await using var database = await ScratchDatabase.CreateAsync(OnAttribute.Server!, "LATIN1");

        var refusal = await Assert.ThrowsAsync<StoreException>(
            () => Store.OpenAsync(NodeOptions(database.ConnectionString, partitions: 2)));

        Assert.EndsWith(
            "has the encoding LATIN1, which cannot hold every account's name: create it with ENCODING 'UTF8'",
            refusal.Message);
    }

    [PostgresFact]
    public async Task Data_that_is_already_in_such_a_database_opens_and_only_the_name_is_refused()
    {
        await using var database = await ScratchDatabase.CreateAsync(OnAttribute.Server!, "LATIN1");
        await using (var old = Persistence.Postgres.PostgresDatabase.At(database.ConnectionString, partitions: 2))
            await old.PrepareAsync();
        await using var store = await Store.OpenAsync(NodeOptions(database.ConnectionString, partitions: 2));
        var claims = store.IdClaims;

        var refusal = await Assert.ThrowsAsync<ExchangeException>(() => claims.ResolveAsync("Łukasz", [1], [1]));

        Assert.Equal(ExchangeError.LoginRefused, refusal.Error);
        Assert.Equal([1], await claims.ResolveAsync("José", [1], [1]));
    }

    private static StoreOptions NodeOptions(string? postgres, int partitions) =>
        new() { Directory = "", Postgres = postgres, Partitions = partitions, IsShared = true };

    private static async Task SetAsync(Site site, string setting) =>
        await site.SqlAsync($"ALTER DATABASE {await site.SqlAsync("SELECT current_database()")} SET {setting}");

    private async Task<Store> OpenNodeAsync(Site site, int partitions) =>
        Own(await Store.OpenAsync(NodeOptions(site.Postgres, partitions)));
}
