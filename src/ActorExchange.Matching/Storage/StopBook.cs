using System.Runtime.InteropServices;

namespace ActorExchange.Matching.Storage;

/// <summary>The stop orders that wait, and the queue of those that have triggered but not yet entered.</summary>
internal sealed class StopBook
{
    // By side. A stop is ranked as the side that it will trade with ranks prices, so the lowest triggers first.
    private readonly IndexedHeap<ulong>[] _waiting = [new(), new()];
    private readonly List<Ticket> _triggered = [];
    private Pool<Stop> _stops = new();
    private int _entered;
    private long _arrivals;

    public ref readonly Order this[int slot] => ref _stops[slot].Order;

    public int Add(in Order order)
    {
        int slot = _stops.Rent();
        _stops[slot] = new Stop { Order = order, Arrival = _arrivals++ };
        _waiting[(int)order.Side].Add(slot, RankOf(order));
        return slot;
    }

    public void Remove(int slot)
    {
        _waiting[(int)this[slot].Side].Remove(slot);
        _stops.Return(slot);
    }

    /// <summary>Queues every stop that a trade at this price meets, in order of entry.</summary>
    public void Trigger(long price)
    {
        int earlier = _triggered.Count;
        Trigger(Side.Buy, price);
        Trigger(Side.Sell, price);
        if (_triggered.Count > earlier + 1)
            CollectionsMarshal.AsSpan(_triggered)[earlier..].Sort();
    }

    /// <summary>Queues one stop, if a trade at this price meets it.</summary>
    public void TriggerIfMet(int slot, long price)
    {
        if (RankOf(this[slot]) <= Rank.Of(this[slot].Side.Opposite(), price))
            Enqueue(slot);
    }

    /// <summary>Takes the next slot from the queue, if any. The stop stays until it is removed.</summary>
    public int NextTriggered()
    {
        if (_entered < _triggered.Count)
            return _triggered[_entered++].Slot;
        _triggered.Clear();
        _entered = 0;
        return Slot.None;
    }

    public List<OrderKey> InOrderOfEntry()
    {
        var tickets = new List<Ticket>();
        foreach (var side in _waiting)
        {
            foreach (int slot in side.Slots())
                tickets.Add(new Ticket(_stops[slot].Arrival, slot));
        }

        tickets.Sort();
        return tickets.ConvertAll(ticket => this[ticket.Slot].Key);
    }

    private void Trigger(Side side, long price)
    {
        var waiting = _waiting[(int)side];
        while (waiting.Count > 0 && waiting.FirstKey <= Rank.Of(side.Opposite(), price))
            Enqueue(waiting.FirstSlot);
    }

    private void Enqueue(int slot)
    {
        _waiting[(int)this[slot].Side].Remove(slot);
        _triggered.Add(new Ticket(_stops[slot].Arrival, slot));
    }

    private static ulong RankOf(in Order order) => Rank.Of(order.Side.Opposite(), order.Stop!.Value);

    private struct Stop
    {
        public long Arrival;
        public Order Order;
    }

    private readonly record struct Ticket(long Arrival, int Slot) : IComparable<Ticket>
    {
        public int CompareTo(Ticket other) => Arrival.CompareTo(other.Arrival);
    }
}
