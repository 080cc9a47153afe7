using System.IO.Hashing;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.History;

namespace ActorExchange.Chaos.Simulation;

/// <summary>
/// What outlives every crash, under the rules of the real tables: a position is written once, the newest two snapshots
/// are kept, and the history takes a write only from whoever knows its head.
/// </summary>
internal sealed class Database : IJournal
{
    private readonly Lock gate = new();
    private readonly List<byte[]> entries = [];
    private readonly SortedList<long, Snapshot> snapshots = [];

    public IHistoryStore History { get; } = new MemoryHistory(long.MaxValue);

    public long Length
    {
        get
        {
            lock (gate)
                return entries.Count;
        }
    }

    /// <summary>A copy of the first entries alone.</summary>
    public Database UpTo(long position)
    {
        var copy = new Database();
        lock (gate)
            copy.entries.AddRange(entries.Take((int)position));
        return copy;
    }

    public Task<ulong?> ChecksumAsync(long position) =>
        Task.FromResult(At(position) is { } entry ? XxHash3.HashToUInt64(entry) : (ulong?)null);

    public Task<Snapshot?> LoadSnapshotAsync(long upTo = long.MaxValue)
    {
        lock (gate)
            return Task.FromResult(snapshots.Values.LastOrDefault(snapshot => snapshot.Position <= upTo));
    }

    public async IAsyncEnumerable<byte[]> ReadAsync(long after)
    {
        while (At(++after) is { } entry)
            yield return entry;
    }

    public Task AppendAsync(long position, ReadOnlyMemory<byte> entry)
    {
        lock (gate)
        {
            if (position <= entries.Count)
                throw new StorageFault($"another node has written entry {position}");
            if (position > entries.Count + 1)
                throw new InvalidOperationException($"entry {position} would leave a gap after {entries.Count}");
            entries.Add(entry.ToArray());
        }
        return Task.CompletedTask;
    }

    public Task SaveSnapshotAsync(Snapshot snapshot)
    {
        lock (gate)
        {
            snapshots[snapshot.Position] = snapshot;
            if (snapshots.Count > 2)
                snapshots.RemoveAt(0);
        }
        return Task.CompletedTask;
    }

    /// <summary>The store in memory has one writer, and so does not look at the former head itself.</summary>
    public Task WriteHistoryAsync(IReadOnlyList<StoredRow> rows, StoredRow head, byte[]? formerHead)
    {
        lock (History)
        {
            var stored = History.ReadAsync(new(head.Key, head.Key), most: 1).Result;
            var isKnown = stored is [var row] ? row.Value.Span.SequenceEqual(formerHead) : formerHead is null;
            return isKnown
                ? History.WriteAsync(rows, head, formerHead)
                : throw new StorageFault("another node has written to the history");
        }
    }

    private byte[]? At(long position)
    {
        lock (gate)
            return position > 0 && position <= entries.Count ? entries[(int)position - 1] : null;
    }
}
