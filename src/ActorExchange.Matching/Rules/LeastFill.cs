using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching.Rules;

/// <summary>
/// Whether a fill-or-kill order, or one with a minimum, would trade enough. It is worked out without changing the book.
/// </summary>
internal static class LeastFill
{
    // Each test is dearer than the one before: the side's total, the levels' totals, then single orders.
    public static bool IsMet(in Order incoming, PriceBand band, OrderStore orders, long lot) =>
        incoming.LeastFill <= orders.OpenQuantityOf(incoming.Side.Opposite())
        && (incoming.SelfTradePrevention == SelfTradePrevention.None
            ? Reaches(incoming, band, orders, lot, orderByOrder: false)
            : Reaches(incoming, PriceBand.Any, orders, lot, orderByOrder: false)
                && Reaches(incoming, band, orders, lot, orderByOrder: true));

    private static bool Reaches(in Order incoming, PriceBand band, OrderStore orders, long lot, bool orderByOrder)
    {
        var opposite = orders.LadderOf(incoming.Side.Opposite());
        ulong limit = incoming.Limit;
        long needed = incoming.LeastFill;
        var budget = new Budget(incoming.Spend.GetValueOrDefault(), lot);
        for (int level = opposite.Best; opposite.IsWithin(level, limit); level = opposite.After(level))
        {
            ref var queue = ref opposite[level];
            if ((orderByOrder ? OfOthers(incoming, queue, needed, orders)
                : queue.Shown + queue.Hidden) is not { } there)
                return false;
            long taken = Math.Min(needed, there), price = Rank.ToPrice(incoming.Side.Opposite(), queue.Rank);
            if ((taken > 0 && !band.Has(price)) || (incoming.HasSpend && !budget.TryPay(price, taken)))
                return false;
            if ((needed -= taken) == 0)
                return true;
        }

        return false;
    }

    /// <summary>What it can take at one price, or null if an order of its own would end it too soon.</summary>
    private static long? OfOthers(in Order incoming, in Level queue, long needed, OrderStore orders)
    {
        // Refills go behind the shown orders, so icebergs' reserves count only once it has got through those.
        long reached = 0, reserves = 0;
        for (int slot = queue.First; slot != Slot.None; slot = orders[slot].Behind)
        {
            if (slot == queue.FirstHidden)
                (reached, reserves) = (reached + reserves, 0);
            if (reached >= needed)
                break;
            ref var resting = ref orders[slot];
            if (!incoming.MustNotTradeWith(resting))
            {
                long reserve = resting.IsHidden ? 0 : orders.HiddenOf(resting);
                (reached, reserves) = (reached + resting.Open - reserve, reserves + reserve);
            }
            else if (incoming.SelfTradePrevention != SelfTradePrevention.CancelOldest)
            {
                return null;
            }
        }

        return reached + reserves;
    }
}
