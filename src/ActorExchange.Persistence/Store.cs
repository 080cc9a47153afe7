using ActorExchange.Actors.Durability;
using ActorExchange.Persistence.Databases;
using ActorExchange.Persistence.History;
using ActorExchange.Persistence.Postgres;
using ActorExchange.Persistence.Sqlite;
using ActorExchange.Protocol;

namespace ActorExchange.Persistence;

/// <summary>
/// The journals of an exchange's partitions, on SQLite or PostgreSQL. Nothing stored changes before the first append,
/// which follows recovery; so whatever recovery refuses is left as it was.
/// </summary>
internal sealed class Store : IAsyncDisposable
{
    private static readonly TimeSpan SnapshotGrace = TimeSpan.FromSeconds(10);

    private readonly HistoryFile historyFile;
    private IDisposable? ownership;

    private Store(StoreOptions options)
    {
        (Options, historyFile) = (options, new HistoryFile(options.Directory));
        Entries = options.Postgres is { } postgres
            ? PostgresDatabase.At(postgres, options.Partitions)
            : SqliteDatabase.Journal(options.Directory, options.Partitions);
        Snapshots = options.Postgres is null
            ? SqliteDatabase.Snapshots(options.Directory, options.Partitions)
            : Entries;
    }

    /// <summary>What messages call it. It holds no password.</summary>
    public string Name => Options.Postgres is null ? Path.GetFullPath(Options.Directory) : Entries.Name;

    /// <summary>Fails if the store loses its lock, after which the host must stop.</summary>
    public Task Held { get; private set; } = new TaskCompletionSource().Task;

    /// <summary>Null unless it is shared with a cluster's other nodes.</summary>
    public NodeStore? Node { get; private set; }

    /// <summary>Only on PostgreSQL.</summary>
    public ImportMark Import => new((PostgresDatabase)Entries);

    /// <summary>Only on PostgreSQL, with several partitions.</summary>
    public IdClaims IdClaims => new((PostgresDatabase)Entries);

    internal StoreOptions Options { get; }

    internal Database Entries { get; }

    internal Database Snapshots { get; }

    internal int SnapshotPieceBytes => Options.Postgres is null ? int.MaxValue : Options.SnapshotPieceBytes;

    /// <summary>One snapshot is written at a time, which bounds the memory that they take.</summary>
    internal SemaphoreSlim SnapshotTurn { get; } = new(1);

    /// <exception cref="StoreException">The data is not ours, is of a newer version, or is in use.</exception>
    public static async Task<Store> OpenAsync(StoreOptions options)
    {
        var store = new Store(options);
        try
        {
            await store.CheckAndLockAsync().ConfigureAwait(false);
            return store;
        }
        catch
        {
            await store.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    public SqlJournal Journal(int partition = 0)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)partition, (uint)Options.Partitions);
        IHistoryStore history = Entries is PostgresDatabase postgres
            ? new PostgresHistory(postgres, partition)
            : new SqliteHistory(historyFile, partition);
        return new SqlJournal(this, new Partition(partition, Options.Partitions), history);
    }

    public async ValueTask DisposeAsync()
    {
        if (ownership is not null)
            await SnapshotTurn.WaitAsync(SnapshotGrace).ConfigureAwait(false);
        historyFile.Dispose();
        await Entries.DisposeAsync().ConfigureAwait(false);
        await Snapshots.DisposeAsync().ConfigureAwait(false);
        Interlocked.Exchange(ref ownership, null)?.Dispose();
    }

    internal Task ReadyToWriteAsync(Database database) =>
        ownership is null ? throw new InvalidOperationException("the store is not open for writing")
        : Held.IsFaulted ? Held
        : database.PrepareAsync();

    private async Task CheckAndLockAsync()
    {
        var hasData = await Entries.CheckAsync().ConfigureAwait(false);
        if (Options.IsReadOnly)
        {
            if (!hasData)
                throw new StoreException(Name, "holds no exchange data");
        }
        else if (Entries is PostgresDatabase postgres)
        {
            await postgres.CheckServerAsync(hasData, Options.Log).ConfigureAwait(false);
            await (Options.IsShared ? JoinAsync(postgres, hasData) : LockAsync(postgres)).ConfigureAwait(false);
        }
        else
        {
            ownership = DataDirectory.Lock(Options.Directory);
        }
    }

    private async Task LockAsync(PostgresDatabase postgres)
    {
        var locks = await LockConnection.TakeAsync(postgres, isShared: false).ConfigureAwait(false);
        (ownership, Held) = (locks, locks.Held);
        postgres.Pool.Confirm = () => locks.RunAsync("SELECT 1");
    }

    private async Task JoinAsync(PostgresDatabase postgres, bool hasData)
    {
        if (hasData && Options.Partitions > 1)
            await NodeStore.MigrateAsync(postgres).ConfigureAwait(false);
        var first = await LockConnection.TakeAsync(postgres, isShared: true).ConfigureAwait(false);
        var locks = new NodeLock(postgres, first, Options.Log);
        (ownership, Held, Node) = (locks, locks.Held, new NodeStore(postgres, locks, Options.WriteTimeout));
        postgres.Pool.Confirm = () => locks.RunAsync("SELECT 1");
        await Import.EnsureAbsentAsync().ConfigureAwait(false);

        // Checked again, since another node may have created it meanwhile with another count of partitions.
        await postgres.PrepareAsync().ConfigureAwait(false);
        await postgres.CheckAsync().ConfigureAwait(false);
    }
}
