using ActorExchange.Actors.Durability;
using ActorExchange.Protocol;

namespace ActorExchange.Persistence;

/// <summary>
/// One partition's stream in a <see cref="Store"/>. It keeps every entry, and the newest two snapshots.
/// </summary>
internal sealed class SqlJournal(Store store, Partition partition) : IJournal
{
    // Replay's cost is counted in bytes. Fetching an entry takes about as long as replaying this many.
    private const int EntryCost = 500;

    // Less than this replays in a few milliseconds.
    private const int MinCostToSave = 100_000;

    private const string DeleteOldSnapshots = """
        DELETE FROM exchange_snapshots WHERE persistence_id = @p0 AND sequence_number NOT IN (
            SELECT sequence_number FROM exchange_snapshots WHERE persistence_id = @p0
            ORDER BY sequence_number DESC LIMIT 2)
        """;

    private readonly JournalReader reader = new(store.Entries, store.Snapshots, partition);
    private long costSinceSnapshot;
    private int snapshotBytes;

    public async Task<Snapshot?> LoadSnapshotAsync()
    {
        var snapshot = await reader.LoadSnapshotAsync().ConfigureAwait(false);
        snapshotBytes = snapshot?.State.Length ?? 0;
        return snapshot;
    }

    public async IAsyncEnumerable<byte[]> ReadAsync(long after)
    {
        await foreach (var entry in reader.ReadAsync(after).ConfigureAwait(false))
        {
            Interlocked.Add(ref costSinceSnapshot, EntryCost + entry.Length);
            yield return entry;
        }
    }

    public async Task AppendAsync(long position, byte[] entry)
    {
        var limit = store.Options.WriteTimeout;
        try
        {
            var plugin = await store.ReadyToWriteAsync(store.Entries).ConfigureAwait(false);
            await plugin.AppendAsync(partition, position, Envelope.Seal(Envelope.Entry, partition, position, entry))
                .WaitAsync(limit).ConfigureAwait(false);
            Interlocked.Add(ref costSinceSnapshot, EntryCost + entry.Length);
        }
        catch (Exception error) when (error is not StoreException)
        {
            var cause = error is TimeoutException
                ? $"no answer in {limit.TotalSeconds} s"
                : store.Entries.WriteFault(error);
            throw store.Entries.Refusal($"cannot write entry {position}: {cause}", error);
        }
    }

    /// <summary>
    /// A failure is only logged. The journal holds everything, and a host that stopped for a snapshot that does not fit
    /// would stop again after every restart.
    /// </summary>
    public Task SaveSnapshotAsync(Snapshot snapshot) => SaveInTurnAsync(() => Task.FromResult(snapshot), minCost: 0);

    /// <summary>
    /// For an orderly stop: takes a last snapshot if the next start would be noticeably shorter for it.
    /// </summary>
    public Task FinishAsync(Func<Task<Snapshot>> capture) =>
        SaveInTurnAsync(capture, Math.Max(MinCostToSave, snapshotBytes / 20));

    private async Task SaveInTurnAsync(Func<Task<Snapshot>> capture, long minCost)
    {
        await store.SnapshotTurn.WaitAsync().ConfigureAwait(false);
        try
        {
            var cost = Interlocked.Read(ref costSinceSnapshot);
            if (cost >= minCost && await TrySaveAsync(await capture().ConfigureAwait(false)).ConfigureAwait(false))
                Interlocked.Add(ref costSinceSnapshot, -cost);
        }
        finally
        {
            store.SnapshotTurn.Release();
        }
    }

    private async Task<bool> TrySaveAsync(Snapshot snapshot)
    {
        var (log, position, size) = (store.Options.Log, snapshot.Position, snapshot.State.Length);
        try
        {
            if (snapshot.IsOversized || size > store.Options.MaxSnapshotBytes)
                throw new IOException("the state is too large for a snapshot");
            log.Debug("Saving snapshot {Position}", position);
            await SaveAsync(snapshot).ConfigureAwait(false);
            log.Debug("Saved snapshot {Position}, of {Bytes} bytes", position, snapshotBytes = size);
            return true;
        }
        catch (Exception error)
        {
            log.Warning(
                "Snapshot {Position} is not saved, so the next start takes longer; nothing is lost: {Cause:l}",
                position,
                store.Snapshots.WriteFault(error).ReplaceLineEndings(" "));
            return false;
        }
    }

    private async Task SaveAsync(Snapshot snapshot)
    {
        var plugin = await store.ReadyToWriteAsync(store.Snapshots).ConfigureAwait(false);
        var basis = await reader.ChecksumAsync(snapshot.Position).ConfigureAwait(false);
        var envelope = Envelope.Seal(Envelope.Snapshot, partition, snapshot.Position, snapshot.State, basis);
        try
        {
            await plugin.SaveSnapshotAsync(partition, snapshot.Position, envelope).ConfigureAwait(false);
        }
        finally
        {
            // After a failure too, so that half a snapshot does not take the room that the journal needs.
            await store.Snapshots.DeleteAsync(DeleteOldSnapshots, partition.PersistenceId).ConfigureAwait(false);
        }
    }
}
