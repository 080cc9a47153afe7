using System.Data;
using System.Data.Common;
using ActorExchange.Persistence.Databases;
using ActorExchange.Protocol;

namespace ActorExchange.Persistence;

/// <summary>
/// One partition's newest two snapshots. Each is a row under the partition's name or, if it is larger than a piece,
/// several under <c>partition-0/0000</c>, <c>partition-0/0001</c> and so on.
/// </summary>
internal sealed class SnapshotRows(Database database, Partition partition, int pieceBytes)
{
    private const string Own =
        "FROM exchange_snapshots WHERE (persistence_id = @p0 OR persistence_id LIKE @p0 || '/%')";

    private const string Newest = $"""
        SELECT persistence_id, sequence_number, snapshot {Own}
        AND sequence_number = (SELECT max(sequence_number) {Own} AND sequence_number <= @p1)
        """;

    private const string DeleteOld = $"""
        DELETE {Own} AND sequence_number NOT IN (SELECT DISTINCT sequence_number {Own} ORDER BY 1 DESC LIMIT 2)
        """;

    private static readonly string Insert = $"""
        INSERT INTO exchange_snapshots (persistence_id, sequence_number, created, snapshot, manifest, serializer_id)
        VALUES (@p0, @p1, @p2, @p3, '', {Database.SerializerId})
        """;

    private readonly string name = partition.PersistenceId;

    public async Task<(long Position, Envelope Snapshot)?> NewestAsync(long upTo)
    {
        await database.CheckAsync().ConfigureAwait(false);
        var newest = await database.ReadAsync(connection => ReadNewestAsync(connection, upTo)).ConfigureAwait(false);
        if (newest is not var (position, snapshot))
            return null;
        return snapshot.FindFault(Envelope.Snapshot, partition, position) is { } fault
            ? throw database.Refusal($"snapshot {position} {fault}")
            : (position, snapshot);
    }

    public Task SaveAsync(long position, Envelope snapshot) => database.ChangeAsync(async connection =>
    {
        await connection.RunAsync($"DELETE {Own} AND sequence_number = @p1", name, position).ConfigureAwait(false);
        foreach (var (row, bytes) in RowsOf(snapshot.Bytes))
            await connection.RunAsync(Insert, row, position, DateTime.UtcNow.Ticks, bytes).ConfigureAwait(false);
        await connection.RunAsync(DeleteOld, name).ConfigureAwait(false);
    });

    private IEnumerable<(string Name, byte[] Bytes)> RowsOf(byte[] whole)
    {
        if (whole.Length <= pieceBytes)
        {
            yield return (name, whole);
            yield break;
        }
        for (var at = 0; at < whole.Length; at += pieceBytes)
            yield return ($"{name}/{at / pieceBytes:D4}", whole[at..Math.Min(at + pieceBytes, whole.Length)]);
    }

    private async Task<(long, Envelope)?> ReadNewestAsync(DbConnection connection, long upTo)
    {
        var (rows, position) = (new SortedList<string, byte[]>(StringComparer.Ordinal), 0L);
        using var command = connection.Command(Newest, name, upTo);
        using var reader = await command.ExecuteReaderAsync(CommandBehavior.SequentialAccess).ConfigureAwait(false);
        while (await reader.ReadAsync().ConfigureAwait(false))
        {
            (var row, position) = (reader.GetString(0), reader.GetInt64(1));
            rows[row] = reader.GetValue(2) as byte[] ?? [];
        }
        return rows.Count == 0 ? null : (position, new Envelope(rows.GetValueOrDefault(name) ?? Join(rows.Values)));
    }

    private static byte[] Join(IList<byte[]> pieces)
    {
        var (whole, at) = (GC.AllocateUninitializedArray<byte>(pieces.Sum(piece => piece.Length)), 0);
        foreach (var piece in pieces)
        {
            piece.CopyTo(whole, at);
            at += piece.Length;
        }
        return whole;
    }
}
