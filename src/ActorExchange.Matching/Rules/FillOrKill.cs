using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching.Rules;

/// <summary>Whether an order would fill completely, worked out without changing the book.</summary>
internal static class FillOrKill
{
    // Each test is dearer than the one before: the side's total, the levels' totals, then single orders.
    public static bool CanFill(in Order incoming, OrderStore orders) =>
        incoming.Quantity <= orders.OpenQuantityOf(incoming.Side.Opposite())
        && LevelsHoldEnough(incoming, orders)
        && (incoming.SelfTradePrevention == SelfTradePrevention.None || OtherAccountsHoldEnough(incoming, orders));

    private static bool LevelsHoldEnough(in Order incoming, OrderStore orders)
    {
        var opposite = orders.LadderOf(incoming.Side.Opposite());
        ulong limit = incoming.Limit;
        long needed = incoming.Quantity;
        for (int level = opposite.Best; opposite.IsWithin(level, limit); level = opposite.After(level))
        {
            needed -= opposite[level].Shown + opposite[level].Hidden;
            if (needed <= 0)
                return true;
        }

        return false;
    }

    private static bool OtherAccountsHoldEnough(in Order incoming, OrderStore orders)
    {
        var opposite = orders.LadderOf(incoming.Side.Opposite());
        ulong limit = incoming.Limit;
        long needed = incoming.Quantity;
        for (int level = opposite.Best; opposite.IsWithin(level, limit); level = opposite.After(level))
        {
            // Refills go to the back, so hidden quantity counts only if the order gets through the whole queue.
            long hidden = 0;
            for (int slot = opposite[level].First; slot != Slot.None && needed > 0; slot = orders[slot].Behind)
            {
                ref var resting = ref orders[slot];
                if (!incoming.MustNotTradeWith(resting))
                {
                    needed -= orders.ShownOf(resting);
                    hidden += orders.HiddenOf(resting);
                }
                else if (incoming.SelfTradePrevention != SelfTradePrevention.CancelOldest)
                {
                    return false;
                }
            }

            needed -= hidden;
            if (needed <= 0)
                return true;
        }

        return false;
    }
}
