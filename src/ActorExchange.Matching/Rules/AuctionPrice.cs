using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching.Rules;

/// <summary>
/// Chooses an auction's price: the most volume, then the least surplus, then the surplus's side, then the last trade.
/// </summary>
/// <remarks>
/// Every tick is a candidate, but demand and supply change only at orders' limits. So it tries each range between two.
/// </remarks>
internal struct AuctionPrice
{
    // The best prices so far. The surplus falls as the price rises, so they are one range, with any buys' surplus
    // first.
    private long volume, surplus, from, to;
    private long? highestWithBuys, lowestWithSells;

    /// <summary>Null if nothing would trade.</summary>
    public static Crossing? Find(OrderStore orders, long? last)
    {
        long marketBuys = orders.AtMarket?.QuantityOf(Side.Buy) ?? 0;
        long supply = orders.AtMarket?.QuantityOf(Side.Sell) ?? 0;
        var bids = Reachable(orders, Side.Buy, byAnyPrice: supply > 0);
        var asks = Reachable(orders, Side.Sell, byAnyPrice: marketBuys > 0);
        if (RangeOf(orders, bids, asks, last) is not var (price, highest))
            return null;

        var best = default(AuctionPrice);
        long demand = marketBuys + bids.Sum(bid => bid.Quantity);
        for (var (bid, ask) = (bids.Count - 1, 0); ; price++)
        {
            for (; bid >= 0 && bids[bid].Price < price; bid--)
                demand -= bids[bid].Quantity;
            for (; ask < asks.Count && asks[ask].Price <= price; ask++)
                supply += asks[ask].Quantity;
            long end = Math.Min(bid >= 0 ? bids[bid].Price : highest, ask < asks.Count ? asks[ask].Price - 1 : highest);
            best.Try(price, end, demand, supply);
            if ((price = end) == highest)
                return best.Choose(last);
        }
    }

    /// <summary>A side's levels, best first, as far as any order of the other side would trade with them.</summary>
    private static List<PriceLevel> Reachable(OrderStore orders, Side side, bool byAnyPrice)
    {
        var (ladder, levels) = (orders.LadderOf(side), new List<PriceLevel>());
        if ((byAnyPrice ? Rank.Worst : BestOf(orders, side.Opposite()) is { } best ? Rank.Of(side, best) : (ulong?)null)
            is not { } limit)
        {
            return levels;
        }

        for (int level = ladder.Best; ladder.IsWithin(level, limit); level = ladder.After(level))
            levels.Add(new(Rank.ToPrice(side, ladder[level].Rank), ladder[level].Shown + ladder[level].Hidden));
        return levels;
    }

    private static long? BestOf(OrderStore orders, Side side) =>
        orders.LadderOf(side) is { Best: not Slot.None } ladder ? Rank.ToPrice(side, ladder[ladder.Best].Rank) : null;

    // A limit that is out of reach is no end of the range, unless it is a side's best: beyond those nothing trades.
    private static (long Lowest, long Highest)? RangeOf(
        OrderStore orders, List<PriceLevel> bids, List<PriceLevel> asks, long? last)
    {
        long?[] ends =
        [
            last, BestOf(orders, Side.Buy), BestOf(orders, Side.Sell),
            bids.Count > 0 ? bids[^1].Price : null, asks.Count > 0 ? asks[^1].Price : null,
        ];
        return (ends.Min(), ends.Max()) is ({ } lowest, { } highest) ? (lowest, highest) : null;
    }

    private void Try(long first, long end, long demand, long supply)
    {
        var (traded, left) = (Math.Min(demand, supply), Math.Abs(demand - supply));
        if (traded < volume || (traded == volume && left > surplus))
            return;
        if (traded > volume || left < surplus)
            this = new AuctionPrice { volume = traded, surplus = left, from = first };
        to = end;
        if (demand > supply)
            highestWithBuys = end;
        if (supply > demand)
            lowestWithSells ??= first;
    }

    private readonly Crossing? Choose(long? last)
    {
        if (volume == 0)
            return null;
        long lowest = highestWithBuys ?? from, highest = lowestWithSells ?? to;
        long price = last is { } near ? Math.Clamp(near, lowest, highest) : (long)(((Int128)lowest + highest) >> 1);
        return new Crossing(price, volume, price <= highestWithBuys ? surplus : -surplus);
    }
}
