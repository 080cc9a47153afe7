using System.Data.Common;
using System.IO.Hashing;
using ActorExchange.Actors.Durability;
using ActorExchange.Persistence.Databases;

namespace ActorExchange.Persistence.History;

/// <summary>One partition's rows of <c>exchange_history</c>. What is the same in both databases is here.</summary>
internal abstract class SqlHistory(string name, int partition) : IHistoryStore
{
    protected const string Replaced = "another host has written to it";

    // Timeless rows stay out of the index by time, since they are the ones that are rewritten.
    private const string Timed = "time < 9223372036854775807";

    protected string Own { get; } = $"FROM exchange_history WHERE partition = {partition}";

    protected string Upsert => Insert + " ON CONFLICT (partition, key)"
        + " DO UPDATE SET time = excluded.time, checksum = excluded.checksum, value = excluded.value";

    private string Insert =>
        $"INSERT INTO exchange_history (partition, key, time, checksum, value) VALUES ({partition}, $1, $2, $3, $4)";

    public Task<List<StoredRow>> ReadAsync(KeyRange keys, int most, bool isBackwards = false) =>
        GuardAsync(() => SelectAsync(
            $"SELECT key, time, checksum, value {Own} AND key BETWEEN $1 AND $2"
            + $" ORDER BY key {(isBackwards ? "DESC" : "")} LIMIT $3",
            [keys.First, keys.Last, (long)most]));

    public Task WriteAsync(IReadOnlyList<StoredRow> rows, StoredRow head, byte[]? formerHead) => GuardAsync(() =>
        formerHead is null
            ? CommitAsync(Insert + " ON CONFLICT DO NOTHING", ValuesOf(head), rows)
            : CommitAsync(
                "UPDATE exchange_history SET key = $1, time = $2, checksum = $3, value = $4"
                + $" WHERE partition = {partition} AND key = $1 AND value = $5",
                [.. ValuesOf(head), formerHead],
                rows));

    public Task<int> DeleteAsync(KeyRange keys, int most) => GuardAsync(() => ChangeAsync(
        Delete("key BETWEEN $1 AND $2 ORDER BY key LIMIT $3"), [keys.First, keys.Last, (long)most]));

    public Task<int> DeleteOlderAsync(long time, int most) =>
        GuardAsync(() => ChangeAsync(Delete($"{Timed} AND time < $1 ORDER BY time LIMIT $2"), [time, (long)most]));

    public Task ClearAsync() => GuardAsync(RemoveAllAsync);

    protected static string Table(string bytes) => $"""
        CREATE TABLE IF NOT EXISTS exchange_history (
            partition INTEGER NOT NULL, key {bytes} NOT NULL, time BIGINT NOT NULL, checksum BIGINT NOT NULL,
            value {bytes} NOT NULL, PRIMARY KEY (partition, key));
        CREATE INDEX IF NOT EXISTS exchange_history_time ON exchange_history (partition, time) WHERE {Timed};
        """;

    protected static long ChecksumOf(StoredRow row) =>
        (long)XxHash3.HashToUInt64(row.Value.Span, seed: (long)XxHash3.HashToUInt64(row.Key, seed: row.Time));

    protected static StoredRow Checked(StoredRow row, long checksum) =>
        ChecksumOf(row) == checksum ? row : throw new InvalidDataException("a row's checksum does not match");

    protected static object[] ValuesOf(StoredRow row) => [row.Key, row.Time, ChecksumOf(row), row.Value];

    /// <summary>Gives no rows if there is no table yet.</summary>
    protected abstract Task<List<StoredRow>> SelectAsync(string sql, object[] values);

    /// <summary>In one transaction: a statement that must change exactly one row, and then the rows.</summary>
    protected abstract Task<int> CommitAsync(string claim, object[] values, IReadOnlyList<StoredRow> rows);

    /// <returns>How many rows it has changed.</returns>
    protected abstract Task<int> ChangeAsync(string sql, object[] values);

    protected abstract Task<int> RemoveAllAsync();

    protected abstract bool IsDamage(DbException error);

    private string Delete(string condition) => $"DELETE {Own} AND key IN (SELECT key {Own} AND {condition})";

    private async Task<T> GuardAsync<T>(Func<Task<T>> work)
    {
        try
        {
            return await work().ConfigureAwait(false);
        }
        catch (Exception error) when (error is InvalidDataException or InvalidCastException
            || (error is DbException failure && IsDamage(failure)))
        {
            throw new InvalidDataException($"{name}: {Sql.CauseOf(error)}", error);
        }
        catch (Exception error) when (error is DbException or UnauthorizedAccessException)
        {
            throw new StoreException(name, Sql.CauseOf(error), error);
        }
    }
}
