using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching.Rules;

/// <summary>What an incoming order does, whether it is new, modified or a triggered stop.</summary>
internal sealed class Matcher(IBookListener listener, OrderStore orders, long lot)
{
    public IBookListener Listener => listener;

    public long? LastPrice { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(in Order incoming, int slot, long executions)
    {
        bool isKilled = incoming.TimeInForce == TimeInForce.FillOrKill && !FillOrKill.CanFill(incoming, orders, lot);
        long open = isKilled ? incoming.Quantity : incoming.HasSpend ? MatchWithinSpend(incoming) : Match(incoming);
        if (open == 0)
            return;

        if (incoming.CanRest)
        {
            orders.AddResting(incoming, slot, open, incoming.SliceOf(open), executions);
            listener.Rested(incoming.Key, incoming.Side, incoming.Price.GetValueOrDefault(), open);
        }
        else
        {
            listener.Removed(incoming.Key, incoming.Side, incoming.Price, open, Reason.Unfilled);
        }
    }

    /// <summary>Keeps a stop outside the book, and triggers it if the last trade already meets it.</summary>
    public void Wait(in Order order, int slot)
    {
        slot = orders.AddStop(order, slot);
        listener.Waiting(order.Key, order.Side, order.Price, order.Quantity);
        if (LastPrice is { } lastPrice)
            orders.Stops!.TriggerIfMet(slot, lastPrice, orders.Entries);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EnterTriggeredStops()
    {
        // A stop's own trades add to the same queue, so a cascade of any length is this one loop.
        while (orders.Stops?.NextTriggered() is { } slot and not Slot.None)
            EnterStop(slot);
    }

    public void Remove(int slot, Reason reason)
    {
        var (key, side, open) = (orders[slot].Key, orders[slot].Side, orders[slot].Open);
        listener.Removed(key, side, orders.Take(slot), open, reason);
    }

    /// <returns>The quantity that is still open.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Match(in Order incoming)
    {
        var opposite = orders.LadderOf(incoming.Side.Opposite());
        ulong limit = incoming.Limit;
        long open = incoming.Quantity;
        while (open > 0 && opposite.BestWithin(limit) is var level and not Slot.None)
        {
            orders.PrefetchSweep(opposite, open);
            int resting = opposite[level].First;
            open = incoming.MustNotTradeWith(orders[resting])
                ? PreventSelfTrade(incoming, open, resting)
                : Trade(incoming, open, resting, most: open);
        }

        return open;
    }

    /// <returns>The incoming order's quantity that is still open.</returns>
    private long MatchWithinSpend(in Order buy)
    {
        var asks = orders.LadderOf(Side.Sell);
        var budget = new Budget(buy.Spend.GetValueOrDefault(), lot);
        long open = buy.Quantity;
        while (open > 0 && asks.Best != Slot.None)
        {
            int resting = asks[asks.Best].First;
            long price = orders.PriceOf(orders[resting]);
            long affordable = Math.Min(open, budget.Affords(price));
            if (affordable == 0)
            {
                listener.Removed(buy.Key, buy.Side, buy.Price, open, Reason.Funds);
                return 0;
            }

            if (buy.MustNotTradeWith(orders[resting]))
            {
                open = PreventSelfTrade(buy, open, resting);
                continue;
            }

            long rest = Trade(buy, open, resting, affordable);
            budget.Pay(price, open - rest);
            open = rest;
        }

        return open;
    }

    /// <returns>The incoming order's quantity that is still open.</returns>
    private long Trade(in Order incoming, long open, int slot, long most)
    {
        ref var resting = ref orders[slot];
        long price = orders.PriceOf(resting);
        long shown = orders.ShownOf(resting);
        long quantity = Math.Min(most, shown);
        long restingOpen = resting.Open - quantity;
        open -= quantity;
        LastPrice = price;
        listener.Traded(new Trade(
            resting.Key, incoming.Key, incoming.Side, ++resting.Executions, price, quantity, restingOpen, open));

        if (restingOpen == 0)
            orders.Take(slot);
        else if (quantity < shown)
            orders.Resize(ref resting, restingOpen, shown - quantity);
        else
            orders.Refill(slot, restingOpen);
        orders.Stops?.Trigger(price, orders.Entries);
        return open;
    }

    /// <returns>The incoming order's quantity that is still open.</returns>
    private long PreventSelfTrade(in Order incoming, long open, int resting)
    {
        if (incoming.SelfTradePrevention != SelfTradePrevention.CancelNewest)
            Remove(resting, Reason.SelfTrade);
        if (incoming.SelfTradePrevention == SelfTradePrevention.CancelOldest)
            return open;
        listener.Removed(incoming.Key, incoming.Side, incoming.Price, open, Reason.SelfTrade);
        return 0;
    }

    private void EnterStop(int slot)
    {
        var order = orders.Stops!.OrderOf(orders[slot]) with { Stop = null };
        orders.Take(slot);
        listener.Triggered(order.Key, order.Side, order.Price, order.Quantity);
        Enter(order, slot, executions: 0);
    }
}
