using System.Data.Common;
using LinqToDB;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace ActorExchange.Persistence.Databases;

/// <summary>One SQLite file. A file has one writer at a time, so the journal and the snapshots get one each.</summary>
internal sealed class SqliteDatabase(string path, int partitions, string table) : Database(path, partitions)
{
    private readonly string fullPath = Path.GetFullPath(path);

    public override DataOptions PluginOptions => new DataOptions()
        .UseConnectionString(ProviderName.SQLiteMS, WriterString)
        .UseAfterConnectionOpened(SyncEveryCommit);

    public string WriterString => ConnectionString(fullPath, SqliteOpenMode.ReadWrite, isPooled: true);

    public static SqliteDatabase Journal(string directory, int partitions) =>
        new(Path.Combine(directory, "journal.db"), partitions, JournalTable("INTEGER", "BLOB"));

    public static SqliteDatabase Snapshots(string directory, int partitions) =>
        new(Path.Combine(directory, "snapshots.db"), partitions, SnapshotTable("BLOB"));

    public override async Task DeleteAsync(string sql, params object[] values)
    {
        using var connection = new SqliteConnection(WriterString);
        connection.Open();
        try
        {
            await connection.RunAsync(sql, values).ConfigureAwait(false);
        }
        finally
        {
            await connection.RunAsync("PRAGMA wal_checkpoint(TRUNCATE)").ConfigureAwait(false);
        }
    }

    /// <summary>The last connection to close folds the write-ahead log into the file.</summary>
    public override void Dispose()
    {
        using var connection = new SqliteConnection(WriterString);
        SqliteConnection.ClearPool(connection);
    }

    protected override Task<DbConnection?> OpenToReadAsync()
    {
        if (!File.Exists(fullPath))
        {
            return HasLog
                ? throw Refusal("is missing, though its write-ahead log is there")
                : Task.FromResult<DbConnection?>(null);
        }

        // On closing, a writable connection would fold a log into the file, and a read-only one would leave a new log.
        var mode = HasLog ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWrite;
        var connection = new SqliteConnection(ConnectionString(fullPath, mode));
        connection.Open();
        return Task.FromResult<DbConnection?>(connection);
    }

    protected override async Task<bool> IsMarkedAsync(DbConnection connection) =>
        await connection.RunAsync("SELECT 1 FROM sqlite_schema WHERE name = 'exchange_store'").ConfigureAwait(false)
            is not null;

    // Made under another name, so that a crash leaves the whole file or none, and an empty file is always damage.
    protected override async Task CreateIfMissingAsync()
    {
        if (File.Exists(fullPath))
            return;
        var draft = fullPath + ".new";
        File.Delete(draft);
        using (var connection = new SqliteConnection(ConnectionString(draft, SqliteOpenMode.ReadWriteCreate)))
        {
            connection.Open();
            SyncEveryCommit(connection);
            await connection.RunAsync($"BEGIN; {StoreTable} {table} COMMIT;").ConfigureAwait(false);
            await connection.RunAsync("PRAGMA journal_mode = WAL").ConfigureAwait(false);
        }
        File.Move(draft, fullPath);
    }

    protected override bool IsPositionTaken(DbException error) =>
        error is SqliteException { SqliteExtendedErrorCode: SQLITE_CONSTRAINT_UNIQUE };

    protected override string ReadFault(Exception error) => (error as SqliteException)?.SqliteErrorCode switch
    {
        SQLITE_NOTADB => "is damaged, or is not ActorExchange data: it is no SQLite database",
        SQLITE_CORRUPT or SQLITE_ERROR or null => $"is damaged: {error.Message}",
        _ => base.ReadFault(error),
    };

    private bool HasLog => new FileInfo(fullPath + "-wal") is { Exists: true, Length: > 0 };

    private static string ConnectionString(string file, SqliteOpenMode mode, bool isPooled = false) =>
        new SqliteConnectionStringBuilder { DataSource = file, Mode = mode, Pooling = isPooled }.ToString();

    // macOS needs fullfsync to flush the drive's own cache; elsewhere it does nothing.
    private static void SyncEveryCommit(DbConnection connection)
    {
        using var command = connection.Command("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON");
        command.ExecuteNonQuery();
    }
}
