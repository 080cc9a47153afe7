using System.Buffers.Binary;
using System.IO.Hashing;
using ActorExchange.Persistence;

namespace ActorExchange.Tests.Durability;

/// <summary>Each starts from entries 1 to 8 and a snapshot of the first 4, spoils them, and starts a host.</summary>
public sealed class RefusalTests : DurableTest
{
    [Theory]
    [On(Engine.Sqlite, "DELETE FROM exchange_journal WHERE sequence_number = 6", "gap: entry 6 is missing")]
    [On(Engine.Postgres, "DELETE FROM exchange_journal WHERE sequence_number = 5", "gap: entry 5 is missing")]
    [On(Engine.Sqlite, "DELETE FROM exchange_journal WHERE sequence_number > 3", "shorter than its snapshot")]
    [On(Engine.Postgres, "DELETE FROM exchange_journal", "shorter than its snapshot")]
    [On(Engine.Sqlite, "UPDATE exchange_journal SET message = '{}' WHERE sequence_number = 6", "entry 6 is damaged")]
    [On(Engine.Sqlite, "UPDATE exchange_snapshots SET sequence_number = 5", "snapshot 5 is misplaced")]
    [On(Engine.Sqlite, "UPDATE exchange_store SET format = 2", "is from a newer version (format 2;")]
    [On(Engine.Postgres, "UPDATE exchange_store SET format = 2", "is from a newer version (format 2;")]
    [On(Engine.Sqlite, "UPDATE exchange_store SET partitions = 4", "holds 4 partitions, but this host is set up for 1")]
    [On(Engine.Sqlite, "DROP TABLE exchange_store", "journal.db: is not ActorExchange data")]
    [On(Engine.Postgres, "DROP TABLE exchange_store", "is not ActorExchange data")]
    [On(Engine.Sqlite, "DROP TABLE exchange_journal", "journal.db: is damaged")]
    public async Task Spoilt_tables_are_refused(Engine engine, string spoil, string cause)
    {
        var site = await WithHistoryAsync(engine);
        await site.SqlAsync(spoil);
        await AssertRefusedAsync(site, cause);
    }

    [Theory]
    [On(Engine.Sqlite, "entry", 36, false, "entry 8 is damaged: its checksum does not match")]
    [On(Engine.Postgres, "entry", 36, false, "entry 8 is damaged: its checksum does not match")]
    [On(Engine.Sqlite, "snapshot", 50, false, "snapshots.db: snapshot 4 is damaged: its checksum does not match")]
    [On(Engine.Sqlite, "entry", 4, true, "entry 8 is from a newer version (format 33;")]
    [On(Engine.Sqlite, "snapshot", 4, true, "snapshot 4 is from a newer version (format 33;")]
    [On(Engine.Sqlite, "entry", 8, true, "entry 8 belongs to partition 32 of 1")]
    [On(Engine.Sqlite, "snapshot", 24, true, "snapshot 4 was taken of another journal")]
    [On(Engine.Sqlite, "entry", 40, true, "journal entry 8 cannot be replayed: item type 34 is from a newer version")]
    public async Task A_changed_bit_is_refused(Engine engine, string what, int offset, bool fixChecksum, string cause)
    {
        var site = await WithHistoryAsync(engine);
        var (table, column, position) =
            what == "entry" ? ("exchange_journal", "message", 8) : ("exchange_snapshots", what, 4);
        var bytes = (byte[])(await site.SqlAsync($"SELECT {column} FROM {table} WHERE sequence_number = {position}"))!;
        bytes[offset] ^= 32;
        if (fixChecksum)
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(^8), XxHash3.HashToUInt64(bytes.AsSpan(..^8)));
        await site.SqlAsync($"UPDATE {table} SET {column} = @p0 WHERE sequence_number = {position}", bytes);

        await AssertRefusedAsync(site, cause);
    }

    [Theory]
    [InlineData("journal.db", "text", "journal.db: is damaged, or is not ActorExchange data")]
    [InlineData("snapshots.db", "text", "snapshots.db: is damaged, or is not ActorExchange data")]
    [InlineData("journal.db", "empty", "journal.db: is not ActorExchange data")]
    [InlineData("journal.db", "half", "journal.db: is damaged")]
    [InlineData("journal.db", "gone", "journal.db: the journal is shorter than its snapshot: it has 0 entries, not 4")]
    public async Task A_spoilt_file_is_refused(string name, string how, string cause)
    {
        var site = await WithHistoryAsync(Engine.Sqlite);
        var bytes = File.ReadAllBytes(site.FileOf(name));
        File.Delete(site.FileOf(name));
        bytes = how switch { "text" => [.. "a shopping list"u8], "half" => bytes[..8192], _ => [] };
        if (how != "gone")
            File.WriteAllBytes(site.FileOf(name), bytes);

        await AssertRefusedAsync(site, cause);
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task Data_that_another_host_holds_is_refused(Engine engine)
    {
        var site = await WithHistoryAsync(engine);
        await using (await Store.OpenAsync(site.Options()))
            await AssertRefusedAsync(site, "is in use by another host");

        Assert.Equal(["X 1 A"], await TradeAsync(site, "C 1"));
    }

    private async Task<Site> WithHistoryAsync(Engine engine)
    {
        var site = await SiteAsync(engine);
        await TradeAsync(site, "B 1 A 9 5", snapshot: true);
        await TradeAsync(site, "B 2 A 9 5");
        return site;
    }

    private async Task AssertRefusedAsync(Site site, string cause)
    {
        var before = await site.FingerprintAsync();

        var refusal = await Assert.ThrowsAnyAsync<Exception>(() => TradeAsync(site, "B 3 A 9 5"));

        Assert.True(refusal is StoreException or InvalidDataException, refusal.ToString());
        Assert.Contains(cause, refusal.Message);
        Assert.Equal(before, await site.FingerprintAsync());
    }
}
