using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

// Whether an order would fill completely, worked out without changing the book.
public sealed partial class OrderBook
{
    // Each test is dearer than the one before: the side's total, the levels' totals, then single orders.
    private bool CanFill(in Order incoming) =>
        incoming.Quantity <= openQuantity[incoming.Side.Opposite()]
        && LevelsHoldEnough(incoming)
        && (incoming.SelfTradePrevention == SelfTradePrevention.None || OtherAccountsHoldEnough(incoming));

    private bool LevelsHoldEnough(in Order incoming)
    {
        var opposite = ladders[incoming.Side.Opposite()];
        ulong limit = LimitOf(incoming);
        long needed = incoming.Quantity;
        for (int level = opposite.Best; opposite.IsWithin(level, limit); level = opposite.After(level))
        {
            needed -= opposite[level].Shown + opposite[level].Hidden;
            if (needed <= 0)
                return true;
        }

        return false;
    }

    private bool OtherAccountsHoldEnough(in Order incoming)
    {
        var opposite = ladders[incoming.Side.Opposite()];
        ulong limit = LimitOf(incoming);
        long needed = incoming.Quantity;
        for (int level = opposite.Best; opposite.IsWithin(level, limit); level = opposite.After(level))
        {
            // Refills go to the back, so hidden quantity counts only if the order gets through the whole queue.
            long hidden = 0;
            for (int slot = opposite[level].First; slot != Slot.None && needed > 0; slot = orders[slot].Behind)
            {
                ref var resting = ref orders[slot];
                if (!MustNotTrade(incoming, resting))
                {
                    needed -= ShownOf(resting);
                    hidden += HiddenOf(resting);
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
