namespace ActorExchange.Matching.Storage;

/// <summary>Reads a book, and changes nothing.</summary>
internal readonly struct BookView(OrderStore orders)
{
    public int Count => orders.Count;

    public long? BestPrice(Side side)
    {
        var ladder = orders.LadderOf(side);
        int level = FirstShown(ladder, ladder.Best);
        return level == Slot.None ? null : Rank.ToPrice(side, ladder[level].Rank);
    }

    public long QuantityAt(Side side, long price)
    {
        var ladder = orders.LadderOf(side);
        int level = ladder.Find(Rank.Of(side, price));
        return level == Slot.None ? 0 : ladder[level].Shown;
    }

    public IEnumerable<PriceLevel> Levels(Side side)
    {
        int version = orders.Version;
        var ladder = orders.LadderOf(side);
        for (int level = ladder.Best; (level = FirstShown(ladder, level)) != Slot.None; level = ladder.After(level))
        {
            yield return new PriceLevel(Rank.ToPrice(side, ladder[level].Rank), ladder[level].Shown);
            ThrowIfChangedSince(version);
        }
    }

    /// <summary>The slots of <see cref="Orders"/>, in the same order.</summary>
    public IEnumerable<int> Slots() => orders.Slots();

    public IEnumerable<OpenOrder> Orders()
    {
        int version = orders.Version;
        foreach (int slot in orders.Slots())
        {
            yield return Describe(slot);
            ThrowIfChangedSince(version);
        }
    }

    public bool TryGetOrder(int slot, out OpenOrder order)
    {
        bool isOpen = orders.IsOpen(slot);
        order = isOpen ? Describe(slot) : default;
        return isOpen;
    }

    private static int FirstShown(PriceLadder ladder, int level)
    {
        while (level != Slot.None && ladder[level].Shown == 0)
            level = ladder.After(level);
        return level;
    }

    private OpenOrder Describe(int slot)
    {
        ref readonly var entry = ref orders[slot];
        if (entry.IsWaiting)
            return new(orders.Stops!.OrderOf(entry), 0, 0, true) { Trailed = orders.Stops.TrailedBy(slot, entry) };
        var order = orders.AsOrder(entry, entry.IsAtMarket ? null : orders.PriceOf(entry), entry.Open);
        return new(order, entry.IsAtMarket ? 0 : orders.ShownOf(entry), entry.Executions, IsWaiting: false);
    }

    private void ThrowIfChangedSince(int version)
    {
        if (version != orders.Version)
            throw new InvalidOperationException("The book changed while it was being enumerated.");
    }
}
