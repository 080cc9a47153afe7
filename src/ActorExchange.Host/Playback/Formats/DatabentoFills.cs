namespace ActorExchange.Host.Playback.Formats;

/// <summary>
/// The fills of one match in a Databento file. A fill (F) leaves the book alone, so it counts only once a cancel or a
/// modify of its order has followed. Those come in any order, and are put back into that of the fills.
/// </summary>
internal sealed class DatabentoFills
{
    private readonly Dictionary<ulong, (long Place, long? Price, long Size)> waiting = [];
    private readonly Dictionary<ulong, (long Place, MarketRecord Fill, MarketRecord Change)> followed = [];
    private long places;

    public int Count => waiting.Count + followed.Count;

    public bool IsWaiting(ulong id) => waiting.ContainsKey(id);

    public bool IsFollowed(ulong id) => followed.ContainsKey(id);

    public void Add(MarketRecord fill) => waiting[fill.Id] = waiting.TryGetValue(fill.Id, out var earlier)
        ? earlier with { Size = earlier.Size + fill.Size }
        : (places++, fill.Price, fill.Size);

    public void Follow(MarketRecord change)
    {
        waiting.Remove(change.Id, out var fill);

        // A cancel's size includes the fill, and a modify's is what is left after it.
        var isCancel = change.Kind == RecordKind.Reduce;
        var size = isCancel ? Math.Min(fill.Size, change.Size) : fill.Size;
        followed[change.Id] = (
            fill.Place,
            change with { Kind = RecordKind.Fill, Price = fill.Price, Size = size },
            isCancel ? change with { Size = change.Size - size } : change);
    }

    /// <summary>Each fill that has been followed, and then whatever else its order's change says.</summary>
    public IEnumerable<MarketRecord> TakeFollowed()
    {
        if (followed.Count == 0)
            return [];
        var taken = followed.Values.OrderBy(one => one.Place).SelectMany(one => (MarketRecord[])[one.Fill, one.Change])
            .Where(record => record is not { Kind: RecordKind.Reduce, Size: 0 }).ToList();
        followed.Clear();
        return taken;
    }

    /// <summary>Keeps a fill that nothing followed from being taken for the cause of a later cancel.</summary>
    public void ForgetWaiting() => waiting.Clear();
}
