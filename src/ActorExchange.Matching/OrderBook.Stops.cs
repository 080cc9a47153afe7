using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

// Stop orders, from waiting to entering the book.
public sealed partial class OrderBook
{
    private StopBook? _stops;

    private void Wait(in Order order)
    {
        int stop = StoreStop(order);
        _listener.Waiting(order.Key, order.Side, order.Price, order.Quantity);
        if (LastPrice is { } lastPrice)
            _stops!.TriggerIfMet(stop, lastPrice);
    }

    private int StoreStop(in Order order)
    {
        _stops ??= new StopBook();
        ref var entry = ref _orders[Store(order, order.Quantity, hidden: 0, executions: 0)];
        entry.IsWaiting = true;
        entry.Place = _stops.Add(order);
        return entry.Place;
    }

    /// <returns>The order's limit price.</returns>
    private long? LeaveStops(in OrderEntry waiting)
    {
        long? price = _stops![waiting.Place].Price;
        _stops.Remove(waiting.Place);
        return price;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EnterTriggeredStops()
    {
        // A stop's own trades add to the same queue, so a cascade of any length is this one loop.
        while (_stops?.NextTriggered() is { } stop and not Slot.None)
            EnterStop(stop);
    }

    private void EnterStop(int stop)
    {
        var order = _stops![stop] with { Stop = null };
        Take(order.Key);
        _listener.Triggered(order.Key, order.Side, order.Price, order.Quantity);
        Enter(order, executions: 0);
    }
}
