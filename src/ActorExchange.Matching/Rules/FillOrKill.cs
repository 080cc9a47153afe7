using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching.Rules;

/// <summary>Whether an order would fill completely, worked out without changing the book.</summary>
internal static class FillOrKill
{
    // Each test is dearer than the one before: the side's total, the levels' totals, then single orders.
    public static bool CanFill(in Order incoming, OrderStore orders, long lot) =>
        incoming.Quantity <= orders.OpenQuantityOf(incoming.Side.Opposite())
        && LevelsHoldEnough(incoming, orders, lot)
        && (incoming.SelfTradePrevention == SelfTradePrevention.None || OthersHoldEnough(incoming, orders, lot));

    private static bool LevelsHoldEnough(in Order incoming, OrderStore orders, long lot)
    {
        var opposite = orders.LadderOf(incoming.Side.Opposite());
        ulong limit = incoming.Limit;
        long needed = incoming.Quantity;
        var budget = new Budget(incoming.Spend.GetValueOrDefault(), lot);
        for (int level = opposite.Best; opposite.IsWithin(level, limit); level = opposite.After(level))
        {
            long taken = Math.Min(needed, opposite[level].Shown + opposite[level].Hidden);
            if (incoming.HasSpend && !budget.TryPay(Rank.ToPrice(Side.Sell, opposite[level].Rank), taken))
                return false;
            if ((needed -= taken) == 0)
                return true;
        }

        return false;
    }

    private static bool OthersHoldEnough(in Order incoming, OrderStore orders, long lot)
    {
        var opposite = orders.LadderOf(incoming.Side.Opposite());
        ulong limit = incoming.Limit;
        long needed = incoming.Quantity;
        var budget = new Budget(incoming.Spend.GetValueOrDefault(), lot);
        for (int level = opposite.Best; opposite.IsWithin(level, limit); level = opposite.After(level))
        {
            // Refills go to the back, so hidden quantity counts only if the order gets through the whole queue.
            long shown = 0, hidden = 0;
            for (int slot = opposite[level].First; slot != Slot.None && shown < needed; slot = orders[slot].Behind)
            {
                ref var resting = ref orders[slot];
                if (!incoming.MustNotTradeWith(resting))
                {
                    shown += orders.ShownOf(resting);
                    hidden += orders.HiddenOf(resting);
                }
                else if (incoming.SelfTradePrevention != SelfTradePrevention.CancelOldest)
                {
                    return false;
                }
            }

            long taken = Math.Min(needed, shown + hidden);
            if (incoming.HasSpend && !budget.TryPay(Rank.ToPrice(Side.Sell, opposite[level].Rank), taken))
                return false;
            if ((needed -= taken) == 0)
                return true;
        }

        return false;
    }
}
