using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching.Rules;

/// <summary>What an incoming order does, whether it is new, modified or a triggered stop.</summary>
internal sealed class Matcher(IBookListener listener, OrderStore orders, long lot)
{
    public IBookListener Listener => listener;

    public long? LastPrice { get; set; }

    public TradingPhase Phase { get; set; }

    public Collar? Collar { get; set; }

    public void Begin(TradingPhase phase)
    {
        if (phase != Phase)
            listener.PhaseChanged(Phase = phase);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(in Order incoming, int slot, long executions)
    {
        bool isInCall = Phase == TradingPhase.Call;
        long open = isInCall ? incoming.Quantity
            : incoming.LeastFill > 0 || incoming.HasSpend || Collar is not null ? MatchWithinBounds(incoming)
            : Match(incoming);
        if (open == 0)
            return;

        if (incoming.CanRest)
        {
            orders.AddResting(incoming, slot, open, incoming.SliceOf(open), executions);
            listener.Rested(incoming.Key, incoming.Side, incoming.Price.GetValueOrDefault(), open);
        }
        else if (isInCall && incoming.CanJoinCall)
        {
            orders.AddAtMarket(incoming, slot);
            listener.RestedAtMarket(incoming.Key, incoming.Side, open);
        }
        else
        {
            RemoveRest(incoming, open, Reason.Unfilled);
        }
    }

    /// <summary>Keeps a stop outside the book, and triggers it if the last trade already meets it.</summary>
    public void Wait(in Order order, int slot)
    {
        slot = orders.AddStop(order, slot, trailed: LastPrice);
        listener.Waiting(order.Key, order.Side, order.Price, order.Quantity);
        if (Phase == TradingPhase.Continuous && LastPrice is { } lastPrice)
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

    /// <summary>The same, for an order that a least fill, a sum to spend or the collar may stop short.</summary>
    /// <returns>The incoming order's quantity that is still open.</returns>
    private long MatchWithinBounds(in Order incoming)
    {
        var band = LastPrice is { } last && Collar is { } collar ? collar.Around(last) : PriceBand.Any;
        long open = incoming.Quantity;
        if (incoming.LeastFill > 0 && !LeastFill.IsMet(incoming, band, orders, lot))
            return open;

        var opposite = orders.LadderOf(incoming.Side.Opposite());
        var budget = new Budget(incoming.Spend.GetValueOrDefault(), lot);
        while (open > 0 && Phase == TradingPhase.Continuous
            && opposite.BestWithin(incoming.Limit) is var level and not Slot.None)
        {
            int resting = opposite[level].First;
            long price = orders.PriceOf(orders[resting]), before = open;
            long affordable = incoming.HasSpend ? Math.Min(open, budget.Affords(price)) : open;
            if (affordable == 0)
                open = RemoveRest(incoming, open, Reason.Funds);
            else if (incoming.MustNotTradeWith(orders[resting]))
                open = PreventSelfTrade(incoming, open, resting);
            else if (!band.Has(price))
                Begin(TradingPhase.Call);
            else
                open = Trade(incoming, open, resting, affordable);
            budget.Pay(price, before - open);
        }

        return open;
    }

    /// <returns>The incoming order's quantity that is still open.</returns>
    private long Trade(in Order incoming, long open, int slot, long most)
    {
        ref var resting = ref orders[slot];
        long price = orders.PriceOf(resting);
        long shown = orders.ShownOf(resting);
        long quantity = Math.Min(most, resting.IsHidden ? resting.Open : shown);
        long restingOpen = resting.Open - quantity;
        open -= quantity;
        LastPrice = price;
        listener.Traded(new Trade(
            resting.Key, incoming.Key, incoming.Side, ++resting.Executions, price, quantity, restingOpen, open));

        if (restingOpen == 0)
            orders.Take(slot);
        else if (quantity < shown)
            orders.Resize(ref resting, restingOpen, shown - quantity);
        else if (resting.IsHidden)
            orders.Resize(ref resting, restingOpen, shown: 0);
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
        return incoming.SelfTradePrevention == SelfTradePrevention.CancelOldest
            ? open
            : RemoveRest(incoming, open, Reason.SelfTrade);
    }

    /// <returns>What is still open: nothing.</returns>
    private long RemoveRest(in Order incoming, long open, Reason reason)
    {
        listener.Removed(incoming.Key, incoming.Side, incoming.Price, open, reason);
        return 0;
    }

    private void EnterStop(int slot)
    {
        var order = orders.Stops!.OrderOf(orders[slot]) with { Stop = null, Trail = null };
        orders.Take(slot);
        listener.Triggered(order.Key, order.Side, order.Price, order.Quantity);
        Enter(order, slot, executions: 0);
    }
}
