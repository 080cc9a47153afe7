namespace ActorExchange.Matching.Storage;

/// <summary>Reads a book, and changes nothing.</summary>
internal readonly struct BookView(OrderStore orders)
{
    public int Count => orders.Count;

    public long? BestPrice(Side side)
    {
        var ladder = orders.LadderOf(side);
        return ladder.Best == Slot.None ? null : Rank.ToPrice(side, ladder[ladder.Best].Rank);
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
        for (int level = ladder.Best; level != Slot.None; level = ladder.After(level))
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
            yield return Describe(orders[slot]);
            ThrowIfChangedSince(version);
        }
    }

    public bool TryGetOrder(int slot, out OpenOrder order)
    {
        bool isOpen = orders.IsOpen(slot);
        order = isOpen ? Describe(orders[slot]) : default;
        return isOpen;
    }

    private OpenOrder Describe(in OrderEntry entry) => entry.IsWaiting
        ? new(orders.Stops!.OrderOf(entry), Shown: 0, Executions: 0, IsWaiting: true)
        : new(orders.AsOrder(entry, orders.PriceOf(entry), entry.Open), orders.ShownOf(entry), entry.Executions, false);

    private void ThrowIfChangedSince(int version)
    {
        if (version != orders.Version)
            throw new InvalidOperationException("The book changed while it was being enumerated.");
    }
}
