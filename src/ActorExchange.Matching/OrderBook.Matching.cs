using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

// What an incoming order does, whether it is new, modified or a triggered stop.
public sealed partial class OrderBook
{
    private void Enter(in Order incoming, long executions)
    {
        bool isKilled = incoming.TimeInForce == TimeInForce.FillOrKill && !CanFill(incoming);
        long open = isKilled ? incoming.Quantity : Match(incoming);
        if (open == 0)
            return;

        if (CanRest(incoming))
        {
            Rest(incoming, open, SliceOf(open, incoming.Show), executions);
            listener.Rested(incoming.Key, incoming.Side, incoming.Price.GetValueOrDefault(), open);
        }
        else
        {
            ReportRemoved(incoming, open, Reason.Unfilled);
        }
    }

    /// <returns>The quantity that is still open.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Match(in Order incoming)
    {
        var opposite = ladders[incoming.Side.Opposite()];
        ulong limit = LimitOf(incoming);
        long open = incoming.Quantity;
        while (open > 0 && opposite.BestWithin(limit) is var level and not Slot.None)
        {
            PrefetchSweep(opposite, open);
            ref var resting = ref orders[opposite[level].First];
            open = MustNotTrade(incoming, resting)
                ? PreventSelfTrade(incoming, open, resting.Key)
                : Trade(incoming, open, ref resting);
        }

        return open;
    }

    /// <returns>The incoming order's quantity that is still open.</returns>
    private long Trade(in Order incoming, long open, ref OrderEntry resting)
    {
        long price = PriceOf(resting);
        long shown = ShownOf(resting);
        long quantity = Math.Min(open, shown);
        long restingOpen = resting.Open - quantity;
        open -= quantity;
        LastPrice = price;
        listener.Traded(new Trade(
            resting.Key, incoming.Key, incoming.Side, ++resting.Executions, price, quantity, restingOpen, open));

        if (restingOpen == 0)
            Take(resting.Key);
        else if (quantity < shown)
            Resize(ref resting, restingOpen, shown - quantity);
        else
            Refill(ref resting, restingOpen);
        stops?.Trigger(price, orders);
        return open;
    }

    /// <summary>Gives the iceberg at the front of a level a new slice, and sends it to the back.</summary>
    private void Refill(ref OrderEntry iceberg, long open)
    {
        ref var level = ref LevelOf(iceberg);
        int slot = level.First;
        level.Unlink(iceberg, orders);
        level.Append(slot, ref iceberg, orders);
        Resize(ref iceberg, open, SliceOf(open, extras[iceberg.Extras].Show));
    }

    /// <returns>The incoming order's quantity that is still open.</returns>
    private long PreventSelfTrade(in Order incoming, long open, OrderKey resting)
    {
        if (incoming.SelfTradePrevention != SelfTradePrevention.CancelNewest)
            Remove(resting, Reason.SelfTrade);
        if (incoming.SelfTradePrevention == SelfTradePrevention.CancelOldest)
            return open;
        ReportRemoved(incoming, open, Reason.SelfTrade);
        return 0;
    }

    private void ReportRemoved(in Order order, long open, Reason reason) =>
        listener.Removed(order.Key, order.Side, order.Price, open, reason);

    private static bool MustNotTrade(in Order incoming, in OrderEntry resting) =>
        incoming.SelfTradePrevention != SelfTradePrevention.None && incoming.Key.Account == resting.Account;

    private static long SliceOf(long open, long? show) => show is { } slice ? Math.Min(slice, open) : open;

    /// <summary>The worst rank on the opposite side that the order may trade with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong LimitOf(in Order order) =>
        order.Price is { } price ? Rank.Of(order.Side.Opposite(), price) : Rank.Worst;
}
