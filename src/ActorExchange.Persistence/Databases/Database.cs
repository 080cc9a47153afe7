using System.Data.Common;
using LinqToDB;

namespace ActorExchange.Persistence.Databases;

/// <summary>
/// A database that holds a store's journal, its snapshots or both. Only a write changes or creates it.
/// </summary>
internal abstract class Database(string name, int partitions) : IDisposable
{
    /// <summary>How long a statement may take. The largest snapshot is a single one.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly Lock gate = new();
    private Task? prepared;

    /// <summary>What messages call it. It holds no password.</summary>
    public string Name => name;

    public int Partitions => partitions;

    /// <summary>How Akka.Persistence.Sql connects to it.</summary>
    public abstract DataOptions PluginOptions { get; }

    protected string StoreTable => $"""
        CREATE TABLE exchange_store (format BIGINT NOT NULL, partitions BIGINT NOT NULL);
        INSERT INTO exchange_store VALUES ({Envelope.Version}, {partitions});
        """;

    /// <summary>Refuses data that this store must not use. False if there is none yet.</summary>
    public Task<bool> CheckAsync() => ReadAsync(async connection =>
    {
        if (!await IsMarkedAsync(connection).ConfigureAwait(false))
            throw Refusal("is not ActorExchange data");
        var format = await connection.RunAsync("SELECT format FROM exchange_store").ConfigureAwait(false);
        if (format is not (long)Envelope.Version)
            throw Refusal(format is long newer and > 0 ? Envelope.NewerVersion(newer) : "is damaged: it has no format");
        var stored = await connection.RunAsync("SELECT partitions FROM exchange_store").ConfigureAwait(false);
        return stored is long count && count == partitions
            ? true
            : throw Refusal(
                stored is 1L ? "holds a single host's data: move it to a cluster with `exchange cluster import`"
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
            using var connection = await OpenToReadAsync().ConfigureAwait(false);
            return connection is null ? default : await read(connection).ConfigureAwait(false);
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

    /// <summary>Runs a statement that frees space, and gives that space back where the database does not.</summary>
    public abstract Task DeleteAsync(string sql, params object[] values);

    public StoreException Refusal(string cause, Exception? inner = null) => new(name, cause, inner);

    /// <summary>The cause of a failed write, from under the plugin's wrapping.</summary>
    public string WriteFault(Exception error) => error switch
    {
        DbException fault when IsPositionTaken(fault) => "its position is taken, so another host has written here",
        DbException fault => fault.InnerException is { } inner ? $"{fault.Message} ({inner.Message})" : fault.Message,
        AggregateException { InnerExceptions: [.., var last] } => WriteFault(last),
        { InnerException: { } inner } => WriteFault(inner),
        _ => error.Message,
    };

    public abstract void Dispose();

    protected static string JournalTable(string identity, string bytes) => $"""
        CREATE TABLE exchange_journal (
            ordering {identity} PRIMARY KEY, created BIGINT NOT NULL, deleted BOOLEAN NOT NULL,
            persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL,
            manifest TEXT, identifier INTEGER, message {bytes} NOT NULL,
            UNIQUE (persistence_id, sequence_number));
        """;

    protected static string SnapshotTable(string bytes) => $"""
        CREATE TABLE exchange_snapshots (
            persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL, created BIGINT NOT NULL,
            manifest TEXT, serializer_id INTEGER, snapshot {bytes} NOT NULL,
            PRIMARY KEY (persistence_id, sequence_number));
        """;

    /// <summary>Null if there is no data yet.</summary>
    protected abstract Task<DbConnection?> OpenToReadAsync();

    /// <summary>Whether it has the table <c>exchange_store</c>.</summary>
    protected abstract Task<bool> IsMarkedAsync(DbConnection connection);

    protected abstract Task CreateIfMissingAsync();

    protected abstract bool IsPositionTaken(DbException error);

    protected virtual string ReadFault(Exception error) => $"cannot be read: {error.Message}";
}
