using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

// Stop orders, from waiting to entering the book.
public sealed partial class OrderBook
{
    private StopBook? _stops;

    private void Wait(in Order order)
    {
        int slot = StoreStop(order);
        _listener.Waiting(order.Key, order.Side, order.Price, order.Quantity);
        if (LastPrice is { } lastPrice)
            _stops!.TriggerIfMet(slot, lastPrice, _orders);
    }

    private int StoreStop(in Order order)
    {
        int slot = Store(order, order.Quantity, hidden: 0, executions: 0);
        _orders[slot].IsWaiting = true;
        _stops ??= new StopBook();
        _stops.Add(slot, order, _orders);
        return slot;
    }

    /// <returns>The order's limit price.</returns>
    private long? LeaveStops(in OrderEntry waiting)
    {
        long? price = _stops!.OrderOf(waiting).Price;
        _stops.Remove(waiting, _orders);
        return price;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EnterTriggeredStops()
    {
        // A stop's own trades add to the same queue, so a cascade of any length is this one loop.
        while (_stops?.NextTriggered() is { } slot and not Slot.None)
            EnterStop(slot);
    }

    private void EnterStop(int slot)
    {
        var order = _stops!.OrderOf(_orders[slot]) with { Stop = null };
        Take(order.Key);
        _listener.Triggered(order.Key, order.Side, order.Price, order.Quantity);
        Enter(order, executions: 0);
    }
}
