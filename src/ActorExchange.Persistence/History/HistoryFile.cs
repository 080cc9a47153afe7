using ActorExchange.Persistence.Sqlite;
using Microsoft.Data.Sqlite;

namespace ActorExchange.Persistence.History;

/// <summary>
/// <c>history.db</c>. It is a file apart, so that it never holds up the journal, and can be deleted whole. Reads and
/// writes take turns on one connection, on their callers' threads, which are the history's own.
/// </summary>
internal sealed class HistoryFile(string directory) : IDisposable
{
    // No write-ahead log: nearly every page is new, and a log would write each twice.
    private const string SetUp = "PRAGMA page_size = 32768; PRAGMA synchronous = NORMAL;";

    // A write that hangs must not keep the process from ending.
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly string path = Path.GetFullPath(Path.Combine(directory, "history.db"));
    private readonly Lock gate = new();
    private PreparedConnection? connection;
    private bool isForWriting, isClosed;

    public string Name => Path.Combine(directory, "history.db");

    /// <summary>Does nothing if there is no file.</summary>
    public void Read(Action<PreparedConnection> read)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isClosed, this);
            if (connection is not null || File.Exists(path))
                read(connection ??= new(SqliteDatabase.Open(path, SqliteOpenMode.ReadWrite)));
        }
    }

    public int Write(Func<PreparedConnection, int> write)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isClosed, this);
            try
            {
                if (!isForWriting)
                    OpenToWrite();
                return write(connection!);
            }
            catch
            {
                // Which undoes its transaction.
                Close();
                throw;
            }
        }
    }

    public int Delete()
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isClosed, this);
            Close();
            File.Delete(path);
            File.Delete($"{path}-journal");
            return 0;
        }
    }

    public void Dispose()
    {
        isClosed = true;
        if (!gate.TryEnter(StopTimeout))
            return;
        Close();
        gate.Exit();
    }

    private void OpenToWrite()
    {
        Close();
        connection = new(SqliteDatabase.Open(path, SqliteOpenMode.ReadWriteCreate), SetUp + SqliteHistory.Schema);
        isForWriting = true;
    }

    private void Close()
    {
        connection?.Dispose();
        (connection, isForWriting) = (null, false);
    }
}
