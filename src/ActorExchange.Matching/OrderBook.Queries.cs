using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

// Reading the book.
public sealed partial class OrderBook
{
    /// <summary>How many orders rest or wait.</summary>
    public int Count => index.Count;

    /// <summary>The highest bid or the lowest ask, or null if that side is empty.</summary>
    public long? BestPrice(Side side)
    {
        var ladder = ladders[side];
        return ladder.Best == Slot.None ? null : Rank.ToPrice(side, ladder[ladder.Best].Rank);
    }

    /// <summary>The quantity shown at a price, or 0.</summary>
    public long QuantityAt(Side side, long price)
    {
        var ladder = ladders[side];
        int level = ladder.Find(Rank.Of(side, price));
        return level == Slot.None ? 0 : ladder[level].Shown;
    }

    /// <summary>One side's levels, best first, read as they are asked for.</summary>
    /// <exception cref="InvalidOperationException">The book changed during the enumeration.</exception>
    public IEnumerable<PriceLevel> Levels(Side side)
    {
        int version = this.version;
        var ladder = ladders[side];
        for (int level = ladder.Best; level != Slot.None; level = ladder.After(level))
        {
            yield return new PriceLevel(Rank.ToPrice(side, ladder[level].Rank), ladder[level].Shown);
            ThrowIfChangedSince(version);
        }
    }

    /// <summary>The bids and then the asks in order of priority, then the waiting stops in order of entry.</summary>
    /// <exception cref="InvalidOperationException">The book changed during the enumeration.</exception>
    public IEnumerable<OpenOrder> Orders()
    {
        int version = this.version;
        foreach (int slot in OpenSlots())
        {
            yield return Describe(orders[slot]);
            ThrowIfChangedSince(version);
        }
    }

    /// <summary>Looks up a resting or waiting order.</summary>
    /// <returns>Whether the order is open.</returns>
    public bool TryGetOrder(OrderKey key, out OpenOrder order)
    {
        int slot = index.Find(key, orders);
        order = slot == Slot.None ? default : Describe(orders[slot]);
        return slot != Slot.None;
    }

    private IEnumerable<int> OpenSlots()
    {
        for (var side = Side.Buy; side <= Side.Sell; side++)
        {
            foreach (int slot in ladders[side].Slots(orders))
                yield return slot;
        }

        foreach (int slot in stops?.InOrderOfEntry(orders) ?? [])
            yield return slot;
    }

    private OpenOrder Describe(in OrderEntry entry) => entry.IsWaiting
        ? new OpenOrder(stops!.OrderOf(entry), Shown: 0, Executions: 0, IsWaiting: true)
        : new OpenOrder(AsOrder(entry, PriceOf(entry), entry.Open), ShownOf(entry), entry.Executions, IsWaiting: false);

    /// <summary>An order with a resting order's key, side and options.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Order AsOrder(in OrderEntry resting, long price, long quantity) =>
        new(resting.Key, resting.Side, price, quantity)
        {
            PostOnly = resting.PostOnly,
            SelfTradePrevention = resting.SelfTradePrevention,
            Show = resting.Extras == Slot.None ? null : extras[resting.Extras].Show,
            Until = resting.Extras == Slot.None ? null : extras[resting.Extras].Until,
        };

    private void ThrowIfChangedSince(int version)
    {
        if (version != this.version)
            throw new InvalidOperationException("The book changed while it was being enumerated.");
    }
}
