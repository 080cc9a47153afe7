using ActorExchange.Persistence.Sqlite;
using Microsoft.Data.Sqlite;

namespace ActorExchange.Persistence.History;

/// <summary>
/// <c>history.db</c>, with one connection to write and one to read. It is a file apart, so that it never holds up the
/// journal, and can be deleted whole.
/// </summary>
internal sealed class HistoryFile(string directory) : IAsyncDisposable
{
    // A commit need not reach the disk, since the journal can give it again. The log is cut back after a large one.
    private const string SetUp = """
        PRAGMA page_size = 32768; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
        PRAGMA wal_autocheckpoint = 1000; PRAGMA journal_size_limit = 67108864;
        """;

    private readonly string path = Path.GetFullPath(Path.Combine(directory, "history.db"));
    private readonly WriterThread thread = new();
    private readonly Lock reading = new();
    private PreparedConnection? reader, writer;
    private bool isClosed;

    public string Name => Path.Combine(directory, "history.db");

    /// <summary>Does nothing if there is no file. It is done by the time that it returns.</summary>
    public Task ReadAsync(Action<PreparedConnection> read)
    {
        try
        {
            lock (reading)
            {
                ObjectDisposedException.ThrowIf(isClosed, this);
                if (reader is not null || File.Exists(path))
                    read(reader ??= new(SqliteDatabase.OpenToRead(path)));
            }
            return Task.CompletedTask;
        }
        catch (Exception error)
        {
            return Task.FromException(error);
        }
    }

    public async Task<int> WriteAsync(Func<PreparedConnection, int> write)
    {
        var result = 0;
        await thread.RunAsync(() =>
        {
            try
            {
                result = write(writer ??= OpenToWrite());
            }
            catch
            {
                // Which undoes its transaction.
                Interlocked.Exchange(ref writer, null)?.Dispose();
                throw;
            }
        }).ConfigureAwait(false);
        return result;
    }

    public async Task<int> DeleteAsync()
    {
        await thread.RunAsync(() =>
        {
            lock (reading)
            {
                Close();

                // The log first: a log that outlived its file would be taken for the next one's.
                foreach (var suffix in (string[])["-wal", "-shm", ""])
                    File.Delete(path + suffix);
            }
        }).ConfigureAwait(false);
        return 0;
    }

    public ValueTask DisposeAsync()
    {
        lock (reading)
        {
            isClosed = true;
            Interlocked.Exchange(ref reader, null)?.Dispose();
        }
        return thread.StopAfterAsync(Close);
    }

    private void Close()
    {
        Interlocked.Exchange(ref reader, null)?.Dispose();
        Interlocked.Exchange(ref writer, null)?.Dispose();
    }

    // Under the readers' lock, so that none finds a file without its table.
    private PreparedConnection OpenToWrite()
    {
        lock (reading)
            return new(SqliteDatabase.Open(path, SqliteOpenMode.ReadWriteCreate),
                SetUp + SqliteHistory.Schema);
    }
}
