using System.Runtime.CompilerServices;

namespace ActorExchange.Matching.Storage;

/// <summary>The queue of orders at one price, linked through the orders themselves, with its totals.</summary>
internal struct Level
{
    public ulong Rank;
    public long Shown;
    public long Hidden;
    public int First;
    public int Last;

    /// <summary>The ladder's node that holds this level.</summary>
    public int Parent;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int slot, ref OrderEntry order, in Pool<OrderEntry> orders)
    {
        order.Ahead = Last;
        order.Behind = Slot.None;
        SetBehind(Last, slot, orders);
        Last = slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unlink(in OrderEntry order, in Pool<OrderEntry> orders)
    {
        var (ahead, behind) = (order.Ahead, order.Behind);
        SetBehind(ahead, behind, orders);
        if (behind == Slot.None)
            Last = ahead;
        else
            orders[behind].Ahead = ahead;
    }

    // A plain store. Taking a reference first would read the neighbour, and wait for it to reach the cache.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetBehind(int ahead, int slot, in Pool<OrderEntry> orders)
    {
        if (ahead == Slot.None)
            First = slot;
        else
            orders[ahead].Behind = slot;
    }
}
