using System.Data.Common;
using ActorExchange.Actors.Durability;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using static SQLitePCL.raw;

namespace ActorExchange.Persistence.History;

/// <summary>A partition's history in <c>history.db</c>.</summary>
internal sealed class SqliteHistory(HistoryFile file, int partition) : SqlHistory(file.Name, partition)
{
    public static string Schema => Table("BLOB");

    protected override Task<List<StoredRow>> SelectAsync(string sql, object[] values)
    {
        var rows = new List<StoredRow>();
        file.Read(reader => reader.Run(sql, values, row => rows.Add(Read(row))));
        return Task.FromResult(rows);
    }

    protected override Task<int> CommitAsync(string claim, object[] values, IReadOnlyList<StoredRow> rows) =>
        Task.FromResult(file.Write(writer =>
        {
            writer.Run("BEGIN IMMEDIATE");
            if (writer.Run(claim, values) != 1)
                throw new IOException(Replaced);
            var upsert = Upsert;
            foreach (var row in rows)
                writer.Run(upsert, ValuesOf(row));
            return writer.Run("COMMIT");
        }));

    protected override Task<int> ChangeAsync(string sql, object[] values) =>
        Task.FromResult(file.Write(writer => writer.Run(sql, values)));

    protected override Task<int> RemoveAllAsync() => Task.FromResult(file.Delete());

    protected override bool IsDamage(DbException error) =>
        error is SqliteException
        {
            SqliteErrorCode: SQLITE_NOTADB or SQLITE_CORRUPT or SQLITE_ERROR
            or SQLITE_CONSTRAINT
        };

    private static StoredRow Read(sqlite3_stmt row) => Checked(
        new(sqlite3_column_blob(row, 0).ToArray(), sqlite3_column_int64(row, 1), sqlite3_column_blob(row, 3).ToArray()),
        checksum: sqlite3_column_int64(row, 2));
}
