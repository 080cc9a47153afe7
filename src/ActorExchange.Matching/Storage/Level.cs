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

    /// <summary>Hidden orders are at the back of the queue, from this one on.</summary>
    public int FirstHidden;

    /// <summary>The ladder's node that holds this level.</summary>
    public int Parent;

    /// <summary>Puts an order behind all that are shown, and a hidden one behind all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Join(int slot, ref OrderEntry order, in Pool<OrderEntry> orders)
    {
        if (FirstHidden == Slot.None || order.IsHidden)
            Append(slot, ref order, orders);
        else
            InsertBeforeHidden(slot, ref order, orders);
        if (order.IsHidden && FirstHidden == Slot.None)
            FirstHidden = slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Leave(int slot, in OrderEntry order, in Pool<OrderEntry> orders)
    {
        if (slot == FirstHidden)
            FirstHidden = order.Behind;
        Unlink(order, orders);
    }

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

    private void InsertBeforeHidden(int slot, ref OrderEntry order, in Pool<OrderEntry> orders)
    {
        (order.Ahead, order.Behind) = (orders[FirstHidden].Ahead, FirstHidden);
        SetBehind(order.Ahead, slot, orders);
        orders[FirstHidden].Ahead = slot;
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
