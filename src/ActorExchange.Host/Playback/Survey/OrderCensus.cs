using ActorExchange.Matching;

namespace ActorExchange.Host.Playback.Survey;

/// <summary>Follows every order through a recording, to find those that it never adds or never ends.</summary>
internal sealed class OrderCensus(bool idsRise, Terms terms)
{
    private const int MaxRemembered = 1 << 16;

    private readonly Dictionary<ulong, Entry> open = [];
    private readonly Absences[] absences = [new(Side.Buy), new(Side.Sell)];

    // The same, for an order that was there before the file began: it would have been ahead of any that the file adds.
    private readonly Absences[] absencesAhead = [new(Side.Buy), new(Side.Sell)];

    // A late word about an order that has just ended must not be taken for an earlier order.
    private readonly HashSet<ulong> ended = [];
    private readonly Queue<ulong> endings = [];
    private ulong highestId;
    private long at = -1;

    public List<EarlierOrder> Earlier { get; } = [];

    public ulong? FirstId { get; private set; }

    public int Count => open.Count + Earlier.Count;

    /// <summary>The last record that names each open order, if a later one shows that it is gone.</summary>
    public Dictionary<ulong, long> Vanished() => open
        .Where(order => absences[(int)order.Value.Side].Since(order.Value.Price) > order.Value.LastWord + 1)
        .ToDictionary(order => order.Key, order => order.Value.LastWord);

    /// <summary>The most prices on one side that the open orders have.</summary>
    public int Levels() => open.Values.Select(order => (order.Side, order.Price)).Distinct()
        .CountBy(level => level.Side).Select(side => side.Value).DefaultIfEmpty().Max();

    public void Note(in MarketRecord record)
    {
        at++;
        if (record.Kind is RecordKind.Add or RecordKind.Modify or RecordKind.Replace)
            Enter(record);
        else if (record.Kind is RecordKind.Reduce or RecordKind.Delete or RecordKind.Fill or RecordKind.CrossFill)
            Take(record);
        else if (record.Kind == RecordKind.Clear)
            Clear();
    }

    private void Enter(in MarketRecord record)
    {
        var (id, price) = (record.Kind == RecordKind.Replace ? record.NewId : record.Id, record.Price!.Value);
        var old = End(record.Id);
        if (record.Size == 0)
            return;
        terms.AllowOrder(price, record.Size);
        if (record.Kind == RecordKind.Modify && old?.Earlier is { } earlier && earlier.Price == price)
            earlier.Size += record.Size;
        if ((record.Side ?? old?.Side) is not { } side)
            return;
        open[id] = new(side, price, record.Size, at, Earlier: null);
        absences[(int)side.Other()].Faced(price, at);
        (FirstId, highestId) = (FirstId ?? id, Math.Max(highestId, id));
    }

    private void Take(in MarketRecord record)
    {
        if (!open.TryGetValue(record.Id, out var order))
        {
            if (record is not { Side: { } side, Price: { } price, Size: > 0 } || ended.Contains(record.Id))
                return;
            Earlier.Add(new(record.Id, side, price)
            {
                NotBefore = Math.Max(absences[(int)side].Since(price), absencesAhead[(int)side].Since(price)),
                AfterId = idsRise && record.Id < highestId ? record.Id : 0,
            });
            order = new(side, price, Size: long.MaxValue, at, Earlier[^1]);
        }
        terms.AllowChange(record.Size);
        if (order.Earlier is { } earlier)
            earlier.Size += record.Size;
        if (record.Kind == RecordKind.Fill && (record.Price ?? order.Price) == order.Price)
        {
            absences[(int)order.Side].Filled(order.Price, at);
            if (order.Earlier is null)
                absencesAhead[(int)order.Side].Faced(order.Price, at);
            order.Earlier?.FirstFill = Math.Min(order.Earlier.FirstFill, at);
        }
        open[record.Id] = order with { Size = order.Size - record.Size, LastWord = at };
        if (record.Kind == RecordKind.Delete || record.Size >= order.Size)
            End(record.Id);
    }

    private Entry? End(ulong id)
    {
        if (!open.Remove(id, out var order))
            return null;
        if (ended.Add(id))
            endings.Enqueue(id);
        if (endings.Count > MaxRemembered)
            ended.Remove(endings.Dequeue());
        return order;
    }

    private void Clear()
    {
        foreach (var id in open.Keys.ToList())
            End(id);
        Array.ForEach(absences, side => side.Cleared(at));
    }

    private readonly record struct Entry(Side Side, long Price, long Size, long LastWord, EarlierOrder? Earlier);
}
