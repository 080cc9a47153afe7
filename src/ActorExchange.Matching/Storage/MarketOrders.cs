namespace ActorExchange.Matching.Storage;

/// <summary>The market orders that rest in a call: both sides in one queue, in the order that they came.</summary>
internal sealed class MarketOrders
{
    private Level queue;
    private BySide<long> quantity;

    public int First => queue.First;

    public ref long QuantityOf(Side side) => ref quantity[side];

    public void Add(int slot, in Pool<OrderEntry> orders)
    {
        queue.Append(slot, ref orders[slot], orders);
        quantity[orders[slot].Side] += orders[slot].Open;
    }

    public void Remove(in OrderEntry order, in Pool<OrderEntry> orders)
    {
        queue.Unlink(order, orders);
        quantity[order.Side] -= order.Open;
    }

    public IEnumerable<int> Slots(Pool<OrderEntry> orders)
    {
        for (int slot = queue.First; slot != Slot.None; slot = orders[slot].Behind)
            yield return slot;
    }
}
