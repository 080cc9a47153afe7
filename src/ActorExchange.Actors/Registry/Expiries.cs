using ActorExchange.Actors.Rules;
using ActorExchange.Matching;

namespace ActorExchange.Actors.Registry;

/// <summary>When each instrument next has an order to expire. Entries of finished orders are dropped lazily.</summary>
internal sealed class Expiries(Func<OrderKey, bool> isOpen)
{
    private const int MinSweepSize = 1024;

    // Ties go by instrument, so the order of the reports does not depend on which stale entries are still here.
    private readonly PriorityQueue<OrderKey, (long Time, int Instrument)> queue = new();
    private int sweepSize = MinSweepSize;

    /// <summary>The earliest time of an open order, or <see cref="long.MaxValue"/>.</summary>
    public long Next
    {
        get
        {
            while (queue.TryPeek(out var order, out var due))
            {
                if (isOpen(order))
                    return due.Time;
                queue.Dequeue();
            }
            return long.MaxValue;
        }
    }

    public void Add(OrderKey order, long time, InstrumentNumber instrument)
    {
        if (queue.Count >= sweepSize)
            Sweep();
        queue.Enqueue(order, (time, instrument.Value));
    }

    public bool TryTakeDue(long now, out (long Time, int Instrument) due) =>
        queue.TryPeek(out _, out due) && due.Time <= now && queue.TryDequeue(out _, out _);

    private void Sweep()
    {
        var open = queue.UnorderedItems.Where(item => isOpen(item.Element)).ToArray();
        queue.Clear();
        queue.EnqueueRange(open);
        sweepSize = Math.Max(MinSweepSize, 2 * open.Length);
    }
}
