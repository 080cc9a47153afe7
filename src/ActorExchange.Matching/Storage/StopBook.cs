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
    private Pool<Stop> stops = new();
    private int entered;
    private long arrivals;

    public StopBook()
    {
        ladders[Side.Buy] = new PriceLadder();
        ladders[Side.Sell] = new PriceLadder();
    }

    public ref readonly Order OrderOf(in OrderEntry waiting) => ref stops[waiting.Place].Order;

    public void Add(int slot, in Order order, in Pool<OrderEntry> orders)
    {
        var ladder = ladders[order.Side];
        int level = ladder.FindOrAdd(RankOf(order.Side, order.Stop!.Value));
        ladder[level].Append(slot, ref orders[slot], orders);
        stops.Rent(out int place) = new Stop { Level = level, Arrival = arrivals++, Order = order };
        orders[slot].Place = place;
    }

    public void Remove(in OrderEntry waiting, in Pool<OrderEntry> orders)
    {
        ref var stop = ref stops[waiting.Place];
        if (stop.Level != Slot.None)
            LeaveLadder(waiting, orders);
        stops.Return(waiting.Place, ref stop);
    }

    /// <summary>Queues every stop that a trade at this price meets, in order of entry.</summary>
    public void Trigger(long price, in Pool<OrderEntry> orders)
    {
        int earlier = triggered.Count;
        for (var side = Side.Buy; side <= Side.Sell; side++)
        {
            while (ladders[side].BestWithin(RankOf(side, price)) is var level and not Slot.None)
                Enqueue(ladders[side][level].First, orders);
        }

        if (triggered.Count > earlier + 1)
            CollectionsMarshal.AsSpan(triggered)[earlier..].Sort();
    }

    /// <summary>Queues one stop, if a trade at this price meets it.</summary>
    public void TriggerIfMet(int slot, long price, in Pool<OrderEntry> orders)
    {
        ref readonly var order = ref OrderOf(orders[slot]);
        if (RankOf(order.Side, order.Stop!.Value) <= RankOf(order.Side, price))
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
            foreach (int slot in ladders[side].Slots(orders))
                tickets.Add(new Ticket(stops[orders[slot].Place].Arrival, slot));
        }

        tickets.Sort();
        return tickets.ConvertAll(ticket => ticket.Slot);
    }

    private void Enqueue(int slot, in Pool<OrderEntry> orders)
    {
        LeaveLadder(orders[slot], orders);
        triggered.Add(new Ticket(stops[orders[slot].Place].Arrival, slot));
    }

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
        /// <summary>None once it has triggered.</summary>
        public int Level;
        public long Arrival;
        public Order Order;
    }

    private readonly record struct Ticket(long Arrival, int Slot) : IComparable<Ticket>
    {
        public int CompareTo(Ticket other) => Arrival.CompareTo(other.Arrival);
    }
}
