using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching.Rules;

/// <summary>What ends a call: trades at one price, and the removal of whatever cannot outlast it.</summary>
internal readonly struct Auction(Matcher matcher, OrderStore orders)
{
    /// <summary>Pairs off both sides in order of priority, market orders first.</summary>
    public void Trade()
    {
        if (AuctionPrice.Find(orders, matcher.LastPrice) is not var (price, volume, _))
            return;
        var (marketBuys, marketSells) = (MarketOrdersOf(Side.Buy), MarketOrdersOf(Side.Sell));
        matcher.LastPrice = price;
        while (volume > 0)
            volume -= Pair(First(Side.Buy, marketBuys), First(Side.Sell, marketSells), price);
        orders.Stops?.Follow(price);
    }

    public void RemoveMarketOrders()
    {
        while (orders.AtMarket?.First is { } slot and not Slot.None)
            matcher.Remove(slot, Reason.Unfilled);
    }

    public void RemoveDayOrders()
    {
        var store = orders;
        var due = store.Slots().Where(slot => (store[slot].Flags & OrderFlags.Day) != 0)
            .OrderBy(slot => (store[slot].Account, store[slot].Id));
        foreach (int slot in due.ToList())
            matcher.Remove(slot, Reason.Expired);
    }

    private Queue<int> MarketOrdersOf(Side side)
    {
        var store = orders;
        return new(store.AtMarket?.Slots(store.Entries).Where(slot => store[slot].Side == side) ?? []);
    }

    private int First(Side side, Queue<int> atMarket)
    {
        while (atMarket.TryPeek(out int slot))
        {
            if (orders.IsOpen(slot))
                return slot;
            atMarket.Dequeue();
        }

        var ladder = orders.LadderOf(side);
        return ladder[ladder.Best].First;
    }

    private long Pair(int buySlot, int sellSlot, long price)
    {
        ref var buy = ref orders[buySlot];
        ref var sell = ref orders[sellSlot];
        long quantity = Math.Min(buy.Open, sell.Open);
        matcher.Listener.TradedInAuction(
            new(sell.Key, buy.Key, Side.Buy, ++sell.Executions, price, quantity, sell.Open - quantity,
                buy.Open - quantity),
            buy.IsAtMarket ? null : orders.PriceOf(buy));
        Fill(sellSlot, quantity);
        Fill(buySlot, quantity);
        return quantity;
    }

    // An iceberg trades whole in its place, and afterwards shows no more than before.
    private void Fill(int slot, long quantity)
    {
        ref var order = ref orders[slot];
        long open = order.Open - quantity;
        if (open == 0)
            orders.Take(slot);
        else if (order.IsAtMarket)
            orders.Reduce(ref order, open);
        else
            orders.Resize(ref order, open, Math.Min(orders.ShownOf(order), open));
    }
}
