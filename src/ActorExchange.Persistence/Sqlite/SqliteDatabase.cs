using System.Data.Common;
using ActorExchange.Persistence.Databases;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using static SQLitePCL.raw;

namespace ActorExchange.Persistence.Sqlite;

/// <summary>One SQLite file. A file has one writer at a time, so the journal and the snapshots get one each.</summary>
internal sealed class SqliteDatabase(string path, int partitions, string table) : Database(path, partitions)
{
    // macOS needs fullfsync to flush the drive's own cache; elsewhere it does nothing.
    private const string SyncEveryCommit = "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON";

    private readonly string fullPath = Path.GetFullPath(path);
    private readonly WriterThread thread = new();

    // Only the writer's thread touches these.
    private SqliteConnection? writer;
    private sqlite3_stmt? append;

    private bool HasLog => new FileInfo(fullPath + "-wal") is { Exists: true, Length: > 0 };

    public static SqliteDatabase Journal(string directory, int partitions) =>
        new(Path.Combine(directory, "journal.db"), partitions, JournalTable("INTEGER", "BLOB"));

    public static SqliteDatabase Snapshots(string directory, int partitions) =>
        new(Path.Combine(directory, "snapshots.db"), partitions, SnapshotsTable("BLOB"));

    public override Task AppendAsync(string stream, long position, ReadOnlyMemory<byte> entry) =>
        thread.RunAsync(() => Append(stream, position, entry.Span));

    // Its own connection, since closing one is what gives a large statement's memory back.
    public override Task ChangeAsync(Func<DbConnection, Task> change) => thread.RunAsync(() =>
    {
        using var connection = OpenToWrite();
        try
        {
            using var transaction = connection.BeginTransaction();

            // SQLite's asynchronous calls have finished by the time they return.
            change(connection).GetAwaiter().GetResult();
            transaction.Commit();
        }
        finally
        {
            // After a failure too, so that half a snapshot does not take the room that the journal needs.
            Run(connection, "PRAGMA wal_checkpoint(TRUNCATE)");
        }
    });

    /// <summary>The last connection to close folds the write-ahead log into the file.</summary>
    public override ValueTask DisposeAsync() => thread.StopAfterAsync(() =>
    {
        append?.Dispose();
        writer?.Dispose();
    });

    /// <summary>A setting of the connection that appends.</summary>
    internal async Task<object?> WriterPragmaAsync(string name)
    {
        object? value = null;
        await thread.RunAsync(() => value = Run(Writer(), $"PRAGMA {name}")).ConfigureAwait(false);
        return value;
    }

    protected override async Task<T?> ReadIfPresentAsync<T>(Func<DbConnection, Task<T>> read)
        where T : default
    {
        if (!File.Exists(fullPath))
            return HasLog ? throw Refusal("is missing, though its write-ahead log is there") : default;

        // On closing, a writable connection would fold a log into the file, and a read-only one would leave a new log.
        using var connection = Open(fullPath, HasLog ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWrite);
        return await read(connection).ConfigureAwait(false);
    }

    protected override async Task<bool> IsMarkedAsync(DbConnection connection) =>
        await connection.RunAsync("SELECT 1 FROM sqlite_schema WHERE name = 'exchange_store'").ConfigureAwait(false)
            is not null;

    // Made under another name, so that a crash leaves the whole file or none, and an empty file is always damage.
    protected override Task CreateIfMissingAsync() => thread.RunAsync(() =>
    {
        if (File.Exists(fullPath))
            return;
        var draft = fullPath + ".new";
        File.Delete(draft);
        using (var connection = Open(draft, SqliteOpenMode.ReadWriteCreate))
            Run(connection, $"{SyncEveryCommit}; BEGIN; {StoreTable} {table} COMMIT; PRAGMA journal_mode = WAL");
        File.Move(draft, fullPath);
    });

    protected override string ReadFault(Exception error) => (error as SqliteException)?.SqliteErrorCode switch
    {
        SQLITE_NOTADB => "is damaged, or is not ActorExchange data: it is no SQLite database",
        SQLITE_CORRUPT or SQLITE_ERROR or null => $"is damaged: {error.Message}",
        _ => base.ReadFault(error),
    };

    internal static SqliteConnection Open(string file, SqliteOpenMode mode)
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = file, Mode = mode, Pooling = false }.ToString());
        connection.Open();
        return connection;
    }

    private static object? Run(DbConnection connection, string sql)
    {
        using var command = connection.Command(sql);
        return command.ExecuteScalar();
    }

    // Below the driver, which takes only a whole array and so would need a copy of each entry.
    private void Append(string stream, long position, ReadOnlySpan<byte> entry)
    {
        var file = Writer().Handle;
        if (append is null)
        {
            sqlite3_busy_timeout(file, 1000 * Writer().DefaultTimeout);
            SqliteException.ThrowExceptionForRC(sqlite3_prepare_v2(file, InsertEntry("?, ?, ?, ?"), out append), file);
        }
        sqlite3_reset(append);
        sqlite3_bind_int64(append, 1, DateTime.UtcNow.Ticks);
        sqlite3_bind_text(append, 2, stream);
        sqlite3_bind_int64(append, 3, position);
        SqliteException.ThrowExceptionForRC(sqlite3_bind_blob(append, 4, entry), file);
        var result = sqlite3_step(append);
        if (result != SQLITE_DONE && sqlite3_extended_errcode(file) == SQLITE_CONSTRAINT_UNIQUE)
            throw new IOException(PositionTaken);
        SqliteException.ThrowExceptionForRC(result, file);
    }

    private SqliteConnection Writer() => writer ??= OpenToWrite();

    // A restored backup is not in WAL mode, and without it any reader holds up every write.
    private SqliteConnection OpenToWrite()
    {
        var connection = Open(fullPath, SqliteOpenMode.ReadWrite);
        try
        {
            Run(connection, SyncEveryCommit);
            return Run(connection, "PRAGMA journal_mode = WAL") is "wal"
                ? connection
                : throw new IOException("it cannot have a write-ahead log: is it on a local disk?");
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }
}
