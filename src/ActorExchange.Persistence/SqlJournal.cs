using System.Buffers;
using ActorExchange.Actors.Durability;
using ActorExchange.Persistence.Databases;
using ActorExchange.Protocol;

namespace ActorExchange.Persistence;

/// <summary>
/// One partition's stream in a <see cref="Store"/>. It keeps every entry, and the newest two snapshots.
/// </summary>
internal sealed class SqlJournal(Store store, Partition partition, IHistoryStore history) : IJournal
{
    // Replay's cost is counted in bytes. Fetching an entry takes about as long as replaying this many.
    private const int EntryCost = 500;

    // Less than this replays in a few milliseconds.
    private const int MinCostToSave = 100_000;

    private readonly JournalReader reader = new(store.Entries, partition);
    private readonly SnapshotRows snapshots = new(store.Snapshots, partition, store.SnapshotPieceBytes);
    private readonly string stream = partition.PersistenceId;

    // Of the latest entries written, each at its position modulo their count. The history asks for one at each write.
    private readonly (long Position, ulong Checksum)[] written = new (long, ulong)[4096];
    private long costSinceSnapshot;
    private int snapshotBytes;

    public IHistoryStore History => history;

    public async Task<ulong?> ChecksumAsync(long position)
    {
        lock (written)
        {
            if (written[position % written.Length] is var latest && latest.Position == position)
                return latest.Checksum;
        }
        return position > await reader.LastAsync().ConfigureAwait(false)
            ? null
            : await reader.ChecksumAsync(position).ConfigureAwait(false);
    }

    public async Task<Snapshot?> LoadSnapshotAsync(long upTo = long.MaxValue)
    {
        if (await snapshots.NewestAsync(upTo).ConfigureAwait(false) is not var (position, snapshot))
            return null;
        if (await reader.LastAsync().ConfigureAwait(false) is var last && last < position)
        {
            throw store.Entries.Refusal(
                $"the journal is shorter than its snapshot: it has {last} entries, not {position}");
        }
        if (await reader.ChecksumAsync(position).ConfigureAwait(false) != snapshot.Basis)
            throw store.Snapshots.Refusal($"snapshot {position} was taken of another journal");
        var state = snapshot.CopyPayload();
        snapshotBytes = state.Length;
        store.Node?.Lock.NoteEntry(partition, position);
        return new Snapshot(position, state);
    }

    public async IAsyncEnumerable<byte[]> ReadAsync(long after)
    {
        await foreach (var entry in reader.ReadAsync(after).ConfigureAwait(false))
        {
            Interlocked.Add(ref costSinceSnapshot, EntryCost + entry.Length);
            store.Node?.Lock.NoteEntry(partition, ++after);
            yield return entry;
        }
    }

    public async Task AppendAsync(long position, ReadOnlyMemory<byte> entry)
    {
        var limit = store.Options.WriteTimeout;
        try
        {
            await store.ReadyToWriteAsync(store.Entries).ConfigureAwait(false);
            var size = Envelope.SizeFor(entry.Length);
            var buffer = ArrayPool<byte>.Shared.Rent(size);
            var checksum = Envelope.Seal(buffer.AsSpan(0, size), Envelope.Entry, partition, position, entry.Span);
            var bytes = buffer.AsMemory(0, size);
            await (store.Node?.AppendAsync(partition, stream, position, bytes)
                ?? store.Entries.AppendAsync(stream, position, bytes).WaitAsync(limit)).ConfigureAwait(false);

            // Not after a failure: a write that has timed out may still be reading it. An earlier try of one that has
            // succeeded may too, but finds its position taken.
            ArrayPool<byte>.Shared.Return(buffer);
            Interlocked.Add(ref costSinceSnapshot, EntryCost + entry.Length);
            lock (written)
                written[position % written.Length] = (position, checksum);
        }
        catch (Exception error) when (error is not StoreException)
        {
            var cause = error is TimeoutException ? $"no answer in {limit.TotalSeconds} s" : Sql.CauseOf(error);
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
                Sql.CauseOf(error).ReplaceLineEndings(" "));
            return false;
        }
    }

    private async Task SaveAsync(Snapshot snapshot)
    {
        await store.ReadyToWriteAsync(store.Snapshots).ConfigureAwait(false);
        var basis = await reader.ChecksumAsync(snapshot.Position).ConfigureAwait(false);
        var envelope = Envelope.Seal(Envelope.Snapshot, partition, snapshot.Position, snapshot.State, basis);
        await snapshots.SaveAsync(snapshot.Position, envelope).ConfigureAwait(false);
    }
}
