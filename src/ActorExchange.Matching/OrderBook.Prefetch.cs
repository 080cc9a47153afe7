using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

// Cache hints. Nothing here changes what the book does.
public sealed partial class OrderBook
{
    // Below this many orders the index stays in the cache, and reading ahead would only cost time.
    private const int ReadAheadFromOrders = 4096;
    private const int ReadAheadOrders = 16;

    /// <summary>A cache hint for a key that is about to be submitted or cancelled.</summary>
    internal void Prefetch(OrderKey key) => index.Prefetch(key);

    /// <summary>Lets a sweep of a deep book wait for several index cells at once, not for each in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchSweep(PriceLadder opposite, long quantity)
    {
        // Each fill takes one from the count, so this fires as the orders last read ahead run out.
        if (Count % ReadAheadOrders == 0 && Count >= ReadAheadFromOrders)
            ReadAhead(opposite, quantity);
    }

    private void ReadAhead(PriceLadder ladder, long quantity)
    {
        int level = ladder.Best;
        int slot = ladder[level].First;
        for (int read = 0; read < ReadAheadOrders && quantity > 0; read++)
        {
            ref var order = ref orders[slot];
            index.Prefetch(order.Key);
            quantity -= order.Open;
            if ((slot = order.Behind) != Slot.None)
                continue;
            if ((level = ladder.After(level)) == Slot.None)
                return;
            slot = ladder[level].First;
        }
    }
}
