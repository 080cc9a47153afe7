using System.Runtime.InteropServices;

namespace ActorExchange.Matching.Storage;

/// <summary>The stop orders that wait, and the queue of those that have triggered but not yet entered.</summary>
/// <remarks>
/// Stops wait on ladders of their own, by stop price. A stop is ranked as the side that it will trade with ranks
/// prices, so the best level is the first to trigger. Slots here are those of the book's orders.
/// </remarks>
internal sealed class StopBook
{
    private readonly List<Ticket> triggered = [];
    private BySide<PriceLadder> ladders;
    private BySide<TrailingStops?> trailing;
    private Pool<Stop> stops = new();
    private int entered;
    private long arrivals;

    public StopBook()
    {
        ladders[Side.Buy] = new PriceLadder();
        ladders[Side.Sell] = new PriceLadder();
    }

    public ref readonly Order OrderOf(in OrderEntry waiting) => ref stops[waiting.Place].Order;

    public long? TrailedBy(int slot, in OrderEntry waiting) =>
        OrderOf(waiting).HasTrail ? trailing[waiting.Side]!.TrailedBy(slot) : null;

    public void Add(int slot, in Order order, long? trailed, in Pool<OrderEntry> orders)
    {
        int level = Slot.None;
        if (order.Trail is { } distance)
        {
            (trailing[order.Side] ??= new TrailingStops(order.Side)).Add(slot, distance, trailed);
        }
        else
        {
            level = ladders[order.Side].FindOrAdd(RankOf(order.Side, order.Stop!.Value));
            ladders[order.Side][level].Append(slot, ref orders[slot], orders);
        }

        stops.Rent(out int place) = new Stop { Level = level, Arrival = arrivals++, Order = order };
        orders[slot].Place = place;
    }

    public void Resize(in OrderEntry waiting, long quantity) =>
        stops[waiting.Place].Order = OrderOf(waiting) with { Quantity = quantity };

    /// <returns>The order's limit price.</returns>
    public long? Remove(int slot, in Pool<OrderEntry> orders)
    {
        ref readonly var waiting = ref orders[slot];
        ref var stop = ref stops[waiting.Place];
        long? price = stop.Order.Price;
        if (stop.Level != Slot.None)
            LeaveLadder(waiting, orders);
        else
            trailing[waiting.Side]?.Remove(slot);
        stops.Return(waiting.Place, ref stop);
        return price;
    }

    /// <summary>Lets the trailing stops follow a trade that triggers nothing.</summary>
    public void Follow(long price)
    {
        trailing[Side.Buy]?.Follow(price);
        trailing[Side.Sell]?.Follow(price);
    }

    /// <summary>Queues every stop that a trade at this price meets, in order of entry.</summary>
    public void Trigger(long price, in Pool<OrderEntry> orders)
    {
        int earlier = triggered.Count;
        Follow(price);
        for (var side = Side.Buy; side <= Side.Sell; side++)
        {
            while (ladders[side].BestWithin(RankOf(side, price)) is var level and not Slot.None)
                Enqueue(ladders[side][level].First, orders);
            while (trailing[side]?.TakeMet(price) is { } slot and not Slot.None)
                triggered.Add(TicketOf(slot, orders));
        }

        if (triggered.Count > earlier + 1)
            CollectionsMarshal.AsSpan(triggered)[earlier..].Sort();
    }

    /// <summary>Queues one stop, if a trade at this price meets it.</summary>
    public void TriggerIfMet(int slot, long price, in Pool<OrderEntry> orders)
    {
        ref readonly var order = ref OrderOf(orders[slot]);
        if (order.Stop is { } stop && RankOf(order.Side, stop) <= RankOf(order.Side, price))
            Enqueue(slot, orders);
    }

    /// <summary>Takes the next slot from the queue, if any. The stop stays until it is removed.</summary>
    public int NextTriggered()
    {
        if (entered < triggered.Count)
            return triggered[entered++].Slot;
        triggered.Clear();
        entered = 0;
        return Slot.None;
    }

    public List<int> InOrderOfEntry(in Pool<OrderEntry> orders)
    {
        var tickets = new List<Ticket>();
        for (var side = Side.Buy; side <= Side.Sell; side++)
        {
            foreach (int slot in ladders[side].Slots(orders).Concat(trailing[side]?.Slots ?? []))
                tickets.Add(TicketOf(slot, orders));
        }

        tickets.Sort();
        return tickets.ConvertAll(ticket => ticket.Slot);
    }

    private void Enqueue(int slot, in Pool<OrderEntry> orders)
    {
        LeaveLadder(orders[slot], orders);
        triggered.Add(TicketOf(slot, orders));
    }

    private Ticket TicketOf(int slot, in Pool<OrderEntry> orders) => new(stops[orders[slot].Place].Arrival, slot);

    private void LeaveLadder(in OrderEntry waiting, in Pool<OrderEntry> orders)
    {
        var ladder = ladders[waiting.Side];
        ref int level = ref stops[waiting.Place].Level;
        ladder[level].Unlink(waiting, orders);
        if (ladder[level].First == Slot.None)
            ladder.Remove(level);
        level = Slot.None;
    }

    private static ulong RankOf(Side side, long price) => Rank.Of(side.Opposite(), price);

    private struct Stop
    {
        /// <summary>None once it has triggered, and for a trailing stop.</summary>
        public int Level;
        public long Arrival;
        public Order Order;
    }

    private readonly record struct Ticket(long Arrival, int Slot) : IComparable<Ticket>
    {
        public int CompareTo(Ticket other) => Arrival.CompareTo(other.Arrival);
    }
}
