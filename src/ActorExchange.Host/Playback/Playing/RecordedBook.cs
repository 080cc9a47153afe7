using ActorExchange.Matching;

namespace ActorExchange.Host.Playback.Playing;

/// <summary>
/// The recording's open orders. Each is shown on the exchange, or else held back: during a halt, or for as long as it
/// would trade with a recorded order that it never traded with.
/// </summary>
internal sealed class RecordedBook(OrderDesk desk)
{
    private readonly Dictionary<ulong, RecordedOrder> orders = [];
    private readonly SortedSet<RecordedOrder>[] shown = [Ladder(1), Ladder(1)];

    // Worst price first, since that is the first to stop crossing.
    private readonly SortedSet<RecordedOrder>[] held = [Ladder(-1), Ladder(-1)];
    private long arrivals;

    public int HeldCount => held[0].Count + held[1].Count;

    public RecordedOrder? Find(ulong id) => orders.GetValueOrDefault(id);

    /// <summary>The shown order that an incoming one would meet first.</summary>
    public RecordedOrder? Head(Side side) => shown[(int)side].Min;

    /// <summary>The first shown order that a new one would trade with.</summary>
    public RecordedOrder? CrossedBy(Side side, long price) =>
        Head(side.Other()) is { } facing && side.Rank(price) <= side.Rank(facing.Price) ? facing : null;

    /// <summary>The shown orders of the next level after the best ones.</summary>
    public IEnumerable<RecordedOrder> JustBehind(int levels, Side side)
    {
        long? price = null;
        foreach (var order in shown[(int)side])
        {
            (levels, price) = (order.Price == price ? levels : levels - 1, order.Price);
            if (levels < -1)
                yield break;
            if (levels < 0)
                yield return order;
        }
    }

    /// <summary>The order is held until the next <see cref="Release"/>.</summary>
    public void Add(ulong id, Side side, long price, long size) =>
        held[(int)side].Add(orders[id] = new RecordedOrder(id, side, price, arrivals++) { Size = size });

    public void Reduce(RecordedOrder order, long by)
    {
        if ((order.Size -= by) <= 0)
            Remove(order);
        else if (order.Id is not null)
            desk.Trim(order);
    }

    public void Remove(RecordedOrder order)
    {
        orders.Remove(order.RecordedId);
        if (!held[(int)order.Side].Remove(order))
            Withdraw(order);
    }

    public void Clear() => orders.Values.ToList().ForEach(Remove);

    /// <summary>Shows each held order that can be shown.</summary>
    public void Release()
    {
        foreach (var side in held)
        {
            while (side.Min is { } order && !desk.IsHalted
                && (desk.IsInCall || CrossedBy(order.Side, order.Price) is null))
            {
                side.Remove(order);
                shown[(int)order.Side].Add(order);
                desk.Place(order);
            }
        }
    }

    /// <summary>Holds back the youngest of any orders that cross, so that ending a call makes no false trade.</summary>
    public void Untangle()
    {
        while (Head(Side.Buy) is { } bid && CrossedBy(Side.Buy, bid.Price) is { } ask)
        {
            var younger = bid.Arrival > ask.Arrival ? bid : ask;
            Withdraw(younger);
            held[(int)younger.Side].Add(younger);
        }
    }

    private static SortedSet<RecordedOrder> Ladder(int direction) => new(Comparer<RecordedOrder>.Create((one, other) =>
        one.Rank != other.Rank ? direction * one.Rank.CompareTo(other.Rank) : one.Arrival.CompareTo(other.Arrival)));

    private void Withdraw(RecordedOrder order)
    {
        shown[(int)order.Side].Remove(order);
        desk.Cancel(order);
    }
}
