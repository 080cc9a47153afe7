using ActorExchange.Matching;

namespace ActorExchange.Host.Playback.Formats;

/// <summary>
/// Keeps the orders of a message file in step with the levels of its orderbook file. Quantity that no message added
/// becomes a stand-in order, from which messages about unknown orders then take.
/// </summary>
internal sealed class LobsterLevels(int depth)
{
    private readonly Dictionary<ulong, Order> orders = [];

    // For each side, the queues by rank.
    private readonly SortedDictionary<long, List<Order>>[] sides = [[], []];

    // They count down from the top, out of the way of Nasdaq's.
    private ulong nextStandIn = ulong.MaxValue;

    /// <summary>What the last calls came to. The caller empties it.</summary>
    public Queue<MarketRecord> Output { get; } = new();

    public void Apply(MarketRecord message)
    {
        if (message.Kind == RecordKind.Add)
            Add(message);
        else if (message.Kind is not (RecordKind.Reduce or RecordKind.Delete or RecordKind.Fill))
            Output.Enqueue(message);
        else if (orders.TryGetValue(message.Id, out var known))
            Take(known, message.Kind == RecordKind.Delete ? known.Size : message.Size, message.Kind, message.Time);
        else if (message.Size > 0)
            Take(StandInFor(message), message.Size, message.Kind, message.Time);
    }

    /// <summary>Makes the best levels those of a row. The ones behind them stay as they were last seen.</summary>
    public void Match(Dictionary<(Side Side, long Price), long> row, long time)
    {
        foreach (var side in (ReadOnlySpan<Side>)[Side.Buy, Side.Sell])
        {
            var ranks = row.Keys.Where(level => level.Side == side).Select(level => side.Rank(level.Price)).ToList();
            var last = ranks.Count < depth ? long.MaxValue : ranks.Max();
            foreach (var (_, queue) in sides[(int)side].TakeWhile(level => level.Key <= last).ToList())
                Shrink(queue, queue.Sum(order => order.Size) - row.GetValueOrDefault((side, queue[0].Price)), time);
        }
        foreach (var ((side, price), size) in row)
        {
            if (size - (QueueAt(side, price)?.Sum(order => order.Size) ?? 0) is > 0 and var missing)
                Add(new(RecordKind.Add, time, nextStandIn--, side, price, missing));
        }
    }

    private List<Order>? QueueAt(Side side, long price) => sides[(int)side].GetValueOrDefault(side.Rank(price));

    private Order Add(MarketRecord add)
    {
        if (orders.TryGetValue(add.Id, out var twin))
            Take(twin, twin.Size, RecordKind.Delete, add.Time);
        var order = orders[add.Id] = new Order(add.Id, add.Side!.Value, add.Price!.Value) { Size = add.Size };
        if (QueueAt(order.Side, order.Price) is not { } queue)
            sides[(int)order.Side][order.Side.Rank(order.Price)] = queue = [];
        queue.Add(order);
        Output.Enqueue(add);
        return order;
    }

    private Order StandInFor(MarketRecord message) =>
        QueueAt(message.Side!.Value, message.Price!.Value)
            ?.Find(order => order.Id > nextStandIn && order.Size >= message.Size)
        ?? Add(message with { Kind = RecordKind.Add, Id = nextStandIn-- });

    // Nothing says which orders left while their level was out of view. The young are the likeliest.
    private void Shrink(List<Order> queue, long excess, long time)
    {
        while (excess > 0)
        {
            var order = queue.FindLast(order => order.Size == excess) ?? queue[^1];
            var size = Math.Min(excess, order.Size);
            Take(order, size, RecordKind.Reduce, time);
            excess -= size;
        }
    }

    private void Take(Order order, long size, RecordKind cause, long time)
    {
        var kind = cause == RecordKind.Fill ? cause : RecordKind.Reduce;
        Output.Enqueue(new(kind, time, order.Id, order.Side, order.Price, size));
        if ((order.Size -= size) > 0)
            return;
        var queue = QueueAt(order.Side, order.Price)!;
        orders.Remove(order.Id);
        queue.Remove(order);
        if (queue.Count == 0)
            sides[(int)order.Side].Remove(order.Side.Rank(order.Price));
    }

    private sealed class Order(ulong id, Side side, long price)
    {
        public ulong Id => id;

        public Side Side => side;

        public long Price => price;

        public long Size { get; set; }
    }
}
