using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

// Stop orders, from waiting to entering the book.
public sealed partial class OrderBook
{
    private StopBook? stops;

    private void Wait(in Order order)
    {
        int slot = StoreStop(order);
        listener.Waiting(order.Key, order.Side, order.Price, order.Quantity);
        if (LastPrice is { } lastPrice)
            stops!.TriggerIfMet(slot, lastPrice, orders);
    }

    private int StoreStop(in Order order)
    {
        Store(order, order.Quantity, hidden: 0, executions: 0, out int slot).IsWaiting = true;
        stops ??= new StopBook();
        stops.Add(slot, order, orders);
        return slot;
    }

    /// <returns>The order's limit price.</returns>
    private long? LeaveStops(in OrderEntry waiting)
    {
        long? price = stops!.OrderOf(waiting).Price;
        stops.Remove(waiting, orders);
        return price;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EnterTriggeredStops()
    {
        // A stop's own trades add to the same queue, so a cascade of any length is this one loop.
        while (stops?.NextTriggered() is { } slot and not Slot.None)
            EnterStop(slot);
    }

    private void EnterStop(int slot)
    {
        var order = stops!.OrderOf(orders[slot]) with { Stop = null };
        Take(order.Key);
        listener.Triggered(order.Key, order.Side, order.Price, order.Quantity);
        Enter(order, executions: 0);
    }
}
