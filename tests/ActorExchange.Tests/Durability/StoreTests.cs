using ActorExchange.Actors.Durability;
using ActorExchange.Persistence;
using ActorExchange.Persistence.Databases;
using ActorExchange.Persistence.Sqlite;

namespace ActorExchange.Tests.Durability;

public sealed class StoreTests : DurableTest
{
    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task Partitions_share_a_store_and_keep_their_own_streams(Engine engine)
    {
        var store = Own(await Store.OpenAsync((await SiteAsync(engine)).Options(partitions: 3)));

        await Task.WhenAll(Enumerable.Range(0, 3).Select(async partition =>
        {
            var journal = store.Journal(partition);
            for (var position = 1; position <= 3; position++)
                await journal.AppendAsync(position, [(byte)partition, (byte)position]);
            await journal.SaveSnapshotAsync(new Snapshot(partition + 1, [(byte)partition]));
        }));

        Assert.Equal([[1, 2], [1, 3]], await store.Journal(1).ReadAsync(after: 1).ToListAsync());
        Assert.Equivalent(new Snapshot(2, [1]), await store.Journal(1).LoadSnapshotAsync());
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task A_stale_writer_is_refused(Engine engine)
    {
        var store = await OpenAsync(await SiteAsync(engine));
        var stale = await StartAsync(Parts() with { Journal = store.Journal() });
        var client = await LogInAsync(stale, "ann");
        var successor = await StartAsync(Parts() with { Journal = store.Journal() });

        var answer = SendAsync(client, "B 1 A 9 5");

        var failure = await Assert.ThrowsAsync<StoreException>(() => stale.Completion.Soon());
        Assert.EndsWith(
            "cannot write entry 3: its position is taken, so another host has written here", failure.Message);
        await Assert.ThrowsAsync<ActorExchange.Protocol.ExchangeException>(() => answer);
        Assert.Equal(["S 1 A 9 5"], await SendAsync(await LogInAsync(successor, "ann"), "S 1 A 9 5"));
    }

    [Theory, On(Engine.Sqlite, "BEGIN IMMEDIATE"), On(Engine.Postgres, "BEGIN; LOCK exchange_journal")]
    public async Task A_write_that_gets_no_answer_fails(Engine engine, string blockWriters)
    {
        var site = await SiteAsync(engine);
        await TradeAsync(site, _ => Task.CompletedTask);
        await using var store = await Store.OpenAsync(
            new() { Directory = site.Data, Postgres = site.Postgres, WriteTimeout = TimeSpan.FromMilliseconds(200) });
        await using var blocker = site.ConnectionFor(blockWriters);
        await blocker.OpenAsync();
        await blocker.RunAsync(blockWriters);

        var failure = await Assert.ThrowsAsync<StoreException>(() => store.Journal().AppendAsync(4, [1]));

        Assert.EndsWith("cannot write entry 4: no answer in 0.2 s", failure.Message);
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task Entries_come_back_in_order_across_pages_of_any_size(Engine engine)
    {
        var journal = (await OpenAsync(await SiteAsync(engine))).Journal();
        var entries = Enumerable.Range(0, 150).Select(i => new byte[i is > 70 and < 76 ? 3 << 20 : i]).ToList();
        for (var i = 0; i < entries.Count; i++)
        {
            new Random(i).NextBytes(entries[i]);
            await journal.AppendAsync(i + 1, entries[i]);
        }

        var read = await journal.ReadAsync(after: 0).ToListAsync();

        Assert.Equal(entries, read, (wanted, got) => wanted.AsSpan().SequenceEqual(got));
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task Every_entry_is_kept_but_only_two_snapshots_and_no_type_names(Engine engine)
    {
        var site = await SiteAsync(engine);
        var journal = (await OpenAsync(site)).Journal();
        for (var position = 1; position <= 4; position++)
        {
            await journal.AppendAsync(position, [1]);
            await journal.SaveSnapshotAsync(new Snapshot(position, [2]));
        }

        Assert.Equal(3L, await site.SqlAsync("SELECT min(sequence_number) FROM exchange_snapshots"));
        Assert.Equal(2L, await CountAsync("exchange_snapshots", "serializer_id"));
        Assert.Equal(4L, await CountAsync("exchange_journal", "identifier"));

        Task<object?> CountAsync(string table, string serializer) =>
            site.SqlAsync($"SELECT count(*) FROM {table} WHERE manifest = '' AND {serializer} = 7771");
    }

    [Fact]
    public async Task SQLite_syncs_a_write_ahead_log_at_every_commit()
    {
        var store = await OpenAsync(await SiteAsync());
        await store.Journal().AppendAsync(1, [1]);

        var file = (SqliteDatabase)store.Entries;
        Assert.Equal("wal", await file.WriterPragmaAsync("journal_mode"));
        Assert.Equal(2L, await file.WriterPragmaAsync("synchronous"));
        Assert.Equal(1L, await file.WriterPragmaAsync("fullfsync"));
    }

    [Fact]
    public async Task A_reader_of_a_restored_backup_holds_up_no_write()
    {
        var (site, restored) = (await SiteAsync(), await SiteAsync());
        await TradeAsync(site, "S 1 A 9 5");
        Directory.CreateDirectory(restored.Data);
        await site.SqlAsync($"VACUUM INTO '{restored.FileOf("journal.db")}'");
        Assert.Equal("delete", await restored.SqlAsync("PRAGMA journal_mode"));

        await TradeAsync(restored, async client =>
        {
            await using var reader = restored.ConnectionFor("");
            await reader.OpenAsync();
            await reader.RunAsync("BEGIN");
            await reader.RunAsync("SELECT count(*) FROM exchange_journal");

            Assert.Equal(["E 1 2 1 9 5"], await SendAsync(client, "B 2 A 9 5"));
        });
    }

    [Theory]
    [InlineData("postgres://ann:hunter2@localhost/exchange")]
    [InlineData("Host=127.0.0.1;Pasword=hunter2;hunter2=1")]
    [InlineData("Host=127.0.0.1;Port=hunter2")]
    [InlineData("Password=hunter2")]
    public async Task A_malformed_connection_string_is_refused_without_being_quoted(string text)
    {
        var refusal = await Assert.ThrowsAsync<StoreException>(
            () => Store.OpenAsync(new() { Directory = "", Postgres = text }));

        Assert.StartsWith("the PostgreSQL connection string: is not like Host=", refusal.Message);
        Assert.DoesNotContain("hunter2", refusal.ToString());
    }
}
