using System.Data;
using System.Data.Common;
using ActorExchange.Persistence.Databases;
using ActorExchange.Protocol;

namespace ActorExchange.Persistence;

/// <summary>Reads and checks one partition's entries.</summary>
internal sealed class JournalReader(Database entries, Partition partition)
{
    /// <summary>A page ends with the entry that takes it past this size.</summary>
    private const int PageBytes = 8 << 20;
    private const int FirstPageRows = 256, MaxPageRows = 16_384;

    private const string Last = "SELECT max(sequence_number) FROM exchange_journal WHERE persistence_id = @p0";

    private const string Page = """
        SELECT sequence_number, message FROM exchange_journal
        WHERE persistence_id = @p0 AND sequence_number BETWEEN @p1 AND @p2 ORDER BY sequence_number
        """;

    /// <summary>
    /// Ends at what was the last entry when it began. Each page is read while the one before is in use.
    /// </summary>
    public async IAsyncEnumerable<byte[]> ReadAsync(long after)
    {
        var last = await LastAsync().ConfigureAwait(false);
        var next = ReadAhead(FirstPageRows);
        try
        {
            while (next is not null)
            {
                var page = await next.ConfigureAwait(false);
                after += page.Count;
                next = ReadAhead(Math.Min(2 * page.Count, MaxPageRows));
                foreach (var entry in page)
                    yield return entry.CopyPayload();
            }
        }
        finally
        {
            await (next ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        Task<List<Envelope>>? ReadAhead(int rows)
        {
            var (from, to) = (after + 1, Math.Min(after + rows, last));
            return from > to ? null : Task.Run(() => PageAsync(from, to));
        }
    }

    public async Task<ulong> ChecksumAsync(long position) =>
        (await PageAsync(position, position).ConfigureAwait(false))[0].Checksum;

    public Task<long> LastAsync() => entries.ReadAsync(async connection =>
        await connection.RunAsync(Last, partition.PersistenceId).ConfigureAwait(false) as long? ?? 0);

    /// <summary>At least the first entry of a range, and as many of the rest as fit a page.</summary>
    private async Task<List<Envelope>> PageAsync(long from, long to)
    {
        var rows = await entries.ReadAsync(connection => RowsAsync(connection, from, to)).ConfigureAwait(false);
        var page = new List<Envelope>();
        foreach (var (position, entry) in rows ?? [])
        {
            if (position != from + page.Count)
                break;
            if (entry.FindFault(Envelope.Entry, partition, position) is { } fault)
                throw entries.Refusal($"entry {position} {fault}");
            page.Add(entry);
        }
        return page.Count > 0 ? page : throw entries.Refusal($"the journal has a gap: entry {from} is missing");
    }

    private async Task<List<(long Position, Envelope Value)>> RowsAsync(DbConnection connection, long from, long to)
    {
        var rows = new List<(long Position, Envelope Value)>();
        using var command = connection.Command(Page, partition.PersistenceId, from, to);
        using var reader = await command.ExecuteReaderAsync(CommandBehavior.SequentialAccess).ConfigureAwait(false);
        for (var size = 0L; size < PageBytes && await reader.ReadAsync().ConfigureAwait(false);)
        {
            rows.Add((reader.GetInt64(0), new Envelope(reader.GetValue(1) as byte[] ?? [])));
            size += rows[^1].Value.Bytes.Length;
        }
        return rows;
    }
}
