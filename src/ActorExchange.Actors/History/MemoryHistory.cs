using ActorExchange.Actors.Durability;

namespace ActorExchange.Actors.History;

/// <summary>The history of an exchange without a journal.</summary>
/// <param name="maxBytes">What its rows should stay within. The historian sees to that.</param>
internal sealed class MemoryHistory(long maxBytes) : IHistoryStore
{
    // What a row takes besides its value: its key, and its nodes in both sets.
    private const int RowOverhead = 250;

    private static readonly Comparer<StoredRow> ByKey =
        Comparer<StoredRow>.Create((a, b) => a.Key.AsSpan().SequenceCompareTo(b.Key));

    private readonly Lock gate = new();
    private readonly SortedSet<StoredRow> rows = new(ByKey);
    private readonly SortedSet<StoredRow> byTime = new(
        Comparer<StoredRow>.Create((a, b) => a.Time != b.Time ? a.Time.CompareTo(b.Time) : ByKey.Compare(a, b)));

    /// <summary>Of the rows that have a time. The others are one for each instrument.</summary>
    public long Bytes { get; private set; }

    public long MaxBytes => maxBytes;

    /// <summary>The time before which rows must go for the rest to fit with some room, or 0 if they fit.</summary>
    public long CutoffToFit()
    {
        lock (gate)
        {
            var excess = Bytes - (maxBytes / 10 * 9);
            return Bytes <= maxBytes ? 0 : byTime.First(row => (excess -= SizeOf(row)) <= 0).Time + 1;
        }
    }

    public Task<List<StoredRow>> ReadAsync(KeyRange keys, int most, bool isBackwards = false)
    {
        lock (gate)
            return Task.FromResult((isBackwards ? Within(keys).Reverse() : Within(keys)).Take(most).ToList());
    }

    public Task WriteAsync(IReadOnlyList<StoredRow> added, StoredRow head, byte[]? formerHead)
    {
        var copies = added.Append(head).Select(row => row with { Value = row.Value.ToArray() }).ToList();
        lock (gate)
        {
            foreach (var row in copies)
            {
                if (rows.TryGetValue(row, out var old))
                    Remove([old]);
                rows.Add(row);
                if (row.Time != StoredRow.Timeless && byTime.Add(row))
                    Bytes += SizeOf(row);
            }
        }
        return Task.CompletedTask;
    }

    public Task<int> DeleteAsync(KeyRange keys, int most)
    {
        lock (gate)
            return Task.FromResult(Remove([.. Within(keys).Take(most)]));
    }

    public Task<int> DeleteOlderAsync(long time, int most)
    {
        lock (gate)
            return Task.FromResult(Remove([.. byTime.TakeWhile(row => row.Time < time).Take(most)]));
    }

    public Task ClearAsync()
    {
        lock (gate)
            return Task.FromResult(Remove([.. rows]));
    }

    private static long SizeOf(StoredRow row) => RowOverhead + row.Value.Length;

    private SortedSet<StoredRow> Within(KeyRange keys) =>
        rows.GetViewBetween(new(keys.First, 0, default), new(keys.Last, 0, default));

    private int Remove(List<StoredRow> gone)
    {
        foreach (var row in gone)
            Bytes -= rows.Remove(row) && byTime.Remove(row) ? SizeOf(row) : 0;
        return gone.Count;
    }
}
