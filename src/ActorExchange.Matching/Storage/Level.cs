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
        (Last == Slot.None ? ref First : ref orders[Last].Behind) = slot;
        Last = slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unlink(in OrderEntry order, in Pool<OrderEntry> orders)
    {
        (order.Ahead == Slot.None ? ref First : ref orders[order.Ahead].Behind) = order.Behind;
        (order.Behind == Slot.None ? ref Last : ref orders[order.Behind].Ahead) = order.Ahead;
    }
}
