using ActorExchange.Persistence.Databases;
using ActorExchange.Persistence.Writing;
using ActorExchange.Protocol;

namespace ActorExchange.Persistence;

/// <summary>
/// The journals of an exchange's partitions, on SQLite or PostgreSQL. Nothing stored changes before the first append,
/// which follows recovery; so whatever recovery refuses is left as it was.
/// </summary>
internal sealed partial class Store : IAsyncDisposable
{
    private static readonly TimeSpan SnapshotGrace = TimeSpan.FromSeconds(10);

    private readonly Task<SqlPlugin>? plugin;
    private IDisposable? ownership;

    private Store(StoreOptions options)
    {
        Options = options;
        Entries = options.Postgres is { } postgres
            ? PostgresDatabase.At(postgres, options.Partitions)
            : SqliteDatabase.Journal(options.Directory, options.Partitions);
        Snapshots = options.Postgres is null
            ? SqliteDatabase.Snapshots(options.Directory, options.Partitions)
            : Entries;

        // It is slow to start, and is not needed until recovery is over.
        plugin = options.IsReadOnly ? null : Task.Run(() => new SqlPlugin(Entries, Snapshots));
    }

    /// <summary>What messages call it. It holds no password.</summary>
    public string Name => Options.Postgres is null ? Path.GetFullPath(Options.Directory) : Entries.Name;

    /// <summary>Fails if the store loses its lock, after which the host must stop.</summary>
    public Task Held { get; private set; } = new TaskCompletionSource().Task;

    internal StoreOptions Options { get; }

    internal Database Entries { get; }

    internal Database Snapshots { get; }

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
        return new SqlJournal(this, new Partition(partition, Options.Partitions));
    }

    public async ValueTask DisposeAsync()
    {
        if (plugin is null || ownership is null)
        {
            _ = StopPluginAsync();
        }
        else
        {
            await SnapshotTurn.WaitAsync(SnapshotGrace).ConfigureAwait(false);
            await StopPluginAsync().ConfigureAwait(false);
        }
        Entries.Dispose();
        Snapshots.Dispose();
        Interlocked.Exchange(ref ownership, null)?.Dispose();
    }

    internal async ValueTask<SqlPlugin> ReadyToWriteAsync(Database database)
    {
        if (plugin is null || ownership is null)
            throw new InvalidOperationException("the store is not open for writing");
        if (Held.IsFaulted)
            await Held.ConfigureAwait(false);
        await database.PrepareAsync().ConfigureAwait(false);
        return await plugin.ConfigureAwait(false);
    }

    private async Task StopPluginAsync()
    {
        if (plugin is not null)
            await (await plugin.ConfigureAwait(false)).DisposeAsync().ConfigureAwait(false);
    }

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
            var advisory = await AdvisoryLock.TakeAsync(postgres, Options.IsShared).ConfigureAwait(false);
            (ownership, Held) = (advisory, advisory.Held);
            if (Options.IsShared)
                await JoinAsync(postgres).ConfigureAwait(false);
        }
        else
        {
            ownership = DataDirectory.Lock(Options.Directory);
        }
    }
}
