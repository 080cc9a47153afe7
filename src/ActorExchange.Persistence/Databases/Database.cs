using System.Data.Common;

namespace ActorExchange.Persistence.Databases;

/// <summary>
/// A database that holds a store's journal, its snapshots or both. Only a write changes or creates it.
/// </summary>
internal abstract class Database(string name, int partitions) : IAsyncDisposable
{
    /// <summary>What every row says that its bytes are: an <see cref="Envelope"/>.</summary>
    public const int SerializerId = 7771;

    protected const string PositionTaken = "its position is taken, so another host has written here";

    /// <summary>How long a statement may take. The largest snapshot is a single one.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly Lock gate = new();
    private Task? prepared;

    /// <summary>What messages call it. It holds no password.</summary>
    public string Name => name;

    public int Partitions => partitions;

    /// <summary>Of the tables that it makes. Format 2 differs from 1 only in a cluster's table of order ids.</summary>
    public long Format => partitions > 1 ? 2 : 1;

    protected string StoreTable => $"""
        CREATE TABLE exchange_store (format BIGINT NOT NULL, partitions BIGINT NOT NULL);
        INSERT INTO exchange_store VALUES ({Format}, {partitions});
        """;

    /// <summary>Refuses data that this store must not use. False if there is none yet.</summary>
    public Task<bool> CheckAsync() => ReadAsync(async connection =>
    {
        if (!await IsMarkedAsync(connection).ConfigureAwait(false))
            throw Refusal("is not ActorExchange data");
        var format = await connection.RunAsync("SELECT format FROM exchange_store").ConfigureAwait(false);
        if (format is not (1L or 2L))
            throw Refusal(format is long newer and > 0 ? NewerVersion(newer) : "is damaged: it has no format");
        var stored = await connection.RunAsync("SELECT partitions FROM exchange_store").ConfigureAwait(false);
        if (format is 2L && stored is 1L)
            throw Refusal(Envelope.NewerVersion(2));
        return stored is long count && count == partitions
            ? true
            : throw Refusal(
                stored is 1L ? "holds one partition: set host.cluster.partitions = 1, or use `exchange cluster import`"
                : partitions == 1 ? $"holds {stored} partitions, but this host is set up for 1: use --cluster"
                : $"holds {stored} partitions, but host.cluster.partitions is {partitions}");
    });

    /// <summary>
    /// Runs queries on a connection that changes nothing, or gives the default if there is no data yet.
    /// </summary>
    public async Task<T?> ReadAsync<T>(Func<DbConnection, Task<T>> read)
    {
        try
        {
            return await ReadIfPresentAsync(read).ConfigureAwait(false);
        }
        catch (Exception error) when (error is DbException or InvalidCastException)
        {
            throw Refusal(ReadFault(error), error);
        }
    }

    /// <summary>
    /// Creates the tables if there are none. It comes before every write, and is free after the first.
    /// </summary>
    public Task PrepareAsync()
    {
        lock (gate)
            return prepared = prepared is { IsFaulted: false } ? prepared : Task.Run(CreateIfMissingAsync);
    }

    /// <summary>Completes once the entry is on disk, and fails if its position is taken.</summary>
    public abstract Task AppendAsync(string stream, long position, ReadOnlyMemory<byte> entry);

    /// <summary>Makes a large change, whole or not at all. It may be run twice.</summary>
    public abstract Task ChangeAsync(Func<DbConnection, Task> change);

    public StoreException Refusal(string cause, Exception? inner = null) => new(name, cause, inner);

    public abstract ValueTask DisposeAsync();

    /// <summary>The statement that appends. Its values are a time, a stream, a position and bytes.</summary>
    protected static string InsertEntry(string values) => $"""
        INSERT INTO exchange_journal (deleted, manifest, identifier, created, persistence_id, sequence_number, message)
        VALUES (FALSE, '', {SerializerId}, {values})
        """;

    protected static string JournalTable(string identity, string bytes) => $"""
        CREATE TABLE exchange_journal (
            ordering {identity} PRIMARY KEY, created BIGINT NOT NULL, deleted BOOLEAN NOT NULL,
            persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL,
            manifest TEXT, identifier INTEGER, message {bytes} NOT NULL,
            UNIQUE (persistence_id, sequence_number));
        """;

    protected static string SnapshotsTable(string bytes) => $"""
        CREATE TABLE exchange_snapshots (
            persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL, created BIGINT NOT NULL,
            manifest TEXT, serializer_id INTEGER, snapshot {bytes} NOT NULL,
            PRIMARY KEY (persistence_id, sequence_number));
        """;

    protected abstract Task<T?> ReadIfPresentAsync<T>(Func<DbConnection, Task<T>> read);

    /// <summary>Whether it has the table <c>exchange_store</c>.</summary>
    protected abstract Task<bool> IsMarkedAsync(DbConnection connection);

    protected abstract Task CreateIfMissingAsync();

    protected virtual string ReadFault(Exception error) => $"cannot be read: {error.Message}";

    private string NewerVersion(long format) => Envelope.NewerVersion(format, Format);
}
