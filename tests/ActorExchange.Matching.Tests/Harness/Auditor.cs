namespace ActorExchange.Matching.Tests.Harness;

/// <summary>Rebuilds open quantities and depth from a book's listeners alone, and holds the book to them.</summary>
internal sealed class Auditor : IDepthListener
{
    private readonly Dictionary<OrderKey, long> open = [];
    private readonly Dictionary<(Side Side, long Price), long> depth = [];

    public List<string> DepthChanges { get; } = [];

    /// <summary>Asserts that two sequences are equal, much faster than xunit does for records.</summary>
    public static void Same<T>(IEnumerable<T> expected, IEnumerable<T> actual)
    {
        if (!expected.SequenceEqual(actual))
            Assert.Fail($"Expected:\n{string.Join('\n', expected)}\nActual:\n{string.Join('\n', actual)}");
    }

    public void LevelChanged(Side side, long price, long quantity)
    {
        Assert.True(depth.GetValueOrDefault((side, price)) != quantity, "A level was announced without a change.");
        DepthChanges.Add($"{side} {price} {quantity}");
        if (quantity == 0)
            depth.Remove((side, price));
        else
            depth[(side, price)] = quantity;
    }

    /// <summary>Accounts for one command. An event about an order that is not open fails the lookup.</summary>
    public void Follow(Command command, EventLog log)
    {
        if (command is Command.Submit(var order) && log.Events is not [(_, Reason)])
            open.Add(order.Key, order.Quantity);

        foreach (var (_, fields) in log.Events)
        {
            switch (fields is ValueTuple<Trade, long?>(var paired, _) ? paired : fields)
            {
                case Trade trade:
                    Subtract(trade.Resting, trade.Quantity, trade.RestingOpen);
                    Subtract(trade.Incoming, trade.Quantity, trade.IncomingOpen);
                    break;
                case EventLog.Ending ending:
                    Subtract(ending.Key, ending.Open, 0);
                    break;
                case EventLog.Resizing resizing:
                    Subtract(resizing.Key, open[resizing.Key] - resizing.Open, resizing.Open);
                    break;
                case EventLog.Note note:
                    Subtract(note.Key, 0, note.Open);
                    break;
            }
        }
    }

    public void Check(OrderBook book)
    {
        var orders = book.Orders().ToList();
        var resting = orders.Where(open => !open.IsWaiting).ToLookup(open => open.Order.Side, open => open.Order.Price);
        Assert.False(
            book.Phase == TradingPhase.Continuous && resting[Side.Buy].Max() >= resting[Side.Sell].Min(),
            "The book is crossed.");
        Same([open.Count, open.Count], [book.Count, orders.Count]);
        foreach (var order in orders)
        {
            Assert.True(open[order.Order.Key] == order.Order.Quantity, "Quantity was not conserved.");
            Assert.True(book.TryGetOrder(order.Order.Key, out var found) && found == order, "A lookup disagrees.");
        }

        CheckLevels(book, Side.Buy, orders);
        CheckLevels(book, Side.Sell, orders);
    }

    private void CheckLevels(OrderBook book, Side side, List<OpenOrder> orders)
    {
        var levels = book.Levels(side).ToList();
        var summed = orders
            .Where(open => open.Shown > 0 && open.Order.Side == side)
            .GroupBy(open => open.Order.Price!.Value, (price, at) => new PriceLevel(price, at.Sum(open => open.Shown)));
        var announced = depth
            .Where(level => level.Key.Side == side)
            .Select(level => new PriceLevel(level.Key.Price, level.Value))
            .OrderBy(level => side == Side.Buy ? -level.Price : level.Price);

        Same(summed, levels);
        Same(announced, levels);
        Assert.True(levels.TrueForAll(level => level.Quantity > 0), "A level is empty.");
        Same(levels, levels.Select(level => level with { Quantity = book.QuantityAt(side, level.Price) }));
        Assert.True(book.BestPrice(side) == (levels.Count == 0 ? null : levels[0].Price), "The best price is wrong.");
    }

    private void Subtract(OrderKey key, long quantity, long expectedOpen)
    {
        Assert.True((this.open[key] -= quantity) == expectedOpen, "An event has the wrong open quantity.");
        if (expectedOpen == 0)
            this.open.Remove(key);
    }
}
