namespace ActorExchange.Matching.Tests.Harness;

internal sealed partial class NaiveBook
{
    private const int MaxTicksTried = 5000;

    public Crossing? FindCrossing()
    {
        var resting = open.Where(one => !one.IsWaiting).Select(one => one.Order).ToList();
        var tried = Candidates([.. resting.Select(order => order.Price).Append(LastPrice).OfType<long>()])
            .Select(price => (price, Buys: Within(Side.Buy, price), Sells: Within(Side.Sell, price)))
            .Select(at => new Crossing(at.price, Math.Min(at.Buys, at.Sells), at.Buys - at.Sells))
            .Where(at => at.Volume > 0);
        var best = tried.GroupBy(at => (-at.Volume, Math.Abs(at.Surplus))).MinBy(equals => equals.Key)?.ToList();
        if (best is null)
            return null;
        if (best.TrueForAll(at => at.Surplus > 0))
            return best[^1];
        if (best.TrueForAll(at => at.Surplus < 0))
            return best[0];
        if (best[0].Surplus != 0)
            best = best[best.FindLastIndex(at => at.Surplus > 0)..(best.FindIndex(at => at.Surplus < 0) + 1)];
        decimal wanted = LastPrice ?? Math.Floor(((decimal)best[0].Price + best[^1].Price) / 2);
        long chosen = (long)Math.Clamp(wanted, best[0].Price, best[^1].Price);
        return best[0] with { Price = chosen, Surplus = Within(Side.Buy, chosen) - Within(Side.Sell, chosen) };

        long Within(Side side, long price) => resting
            .Where(order => order.Side == side && !(side == Side.Buy ? order.Price < price : order.Price > price))
            .Sum(order => order.Quantity);
    }

    // Every tick. Only at the ends of the number range, where that would take years, just those next to a limit.
    private static IEnumerable<long> Candidates(long[] prices)
    {
        if (prices.Length == 0)
            return [];
        var (lowest, highest) = (prices.Min(), prices.Max());
        return (decimal)highest - lowest < MaxTicksTried
            ? Enumerable.Range(0, (int)(highest - lowest) + 1).Select(ticks => lowest + ticks)
            : prices.SelectMany(price => new[] { price - 1m, price, price + 1m })
                .Where(price => price >= lowest && price <= highest).Select(price => (long)price).Distinct().Order();
    }

    private Reason Begin(TradingPhase phase)
    {
        if (phase == TradingPhase.Continuous && isHalted)
            return Reason.Halted;
        bool uncrosses = phase == TradingPhase.Closed ? Phase == TradingPhase.Call && !isHalted : phase == 0;
        if (uncrosses && FindCrossing() is { } crossing)
            PairOff(crossing);
        if (phase != TradingPhase.Call)
            End(AtMarket().Select(one => one.Order), Reason.Unfilled);
        if (phase == TradingPhase.Closed)
            End(Where(order => order.Day).OrderBy(order => (order.Key.Account, order.Key.Id)), Reason.Expired);
        if (phase != Phase)
            log.PhaseChanged(Phase = phase);
        TriggerStops();
        return Reason.None;
    }

    private void PairOff(Crossing crossing)
    {
        long price = crossing.Price, traded = 0;
        while ((First(Side.Buy), First(Side.Sell)) is ({ } buy, { } sell))
        {
            long quantity = Math.Min(buy.Order.Quantity, sell.Order.Quantity);
            var trade = new Trade(
                sell.Order.Key, buy.Order.Key, Side.Buy, sell.Executions + 1, price, quantity,
                sell.Order.Quantity - quantity, buy.Order.Quantity - quantity);
            log.TradedInAuction(trade, buy.Order.Price);
            Leave(sell, trade.RestingOpen, trade.ExecutionId);
            Leave(buy, trade.IncomingOpen, buy.Executions);
            traded += quantity;
        }

        Assert.Equal(crossing.Volume, traded);
        LastPrice = price;
        FollowLastTrade();

        OpenOrder? First(Side side) => AtMarket().Where(one => one.Order.Side == side)
            .Concat(Reachable(new Order(default, side == Side.Buy ? Side.Sell : Side.Buy, price, 1)))
            .Cast<OpenOrder?>().FirstOrDefault();
    }

    private void Leave(OpenOrder filled, long left, long executions)
    {
        var order = filled.Order with { Quantity = left };
        open[open.IndexOf(filled)] = new OpenOrder(order, Math.Min(filled.Shown, left), executions, IsWaiting: false);
        open.RemoveAll(one => one.Order.Quantity == 0);
    }

    private IEnumerable<OpenOrder> AtMarket() => open.Where(one => one is { IsWaiting: false, Order.Price: null });
}
