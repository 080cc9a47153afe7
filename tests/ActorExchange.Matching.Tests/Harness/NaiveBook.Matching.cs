namespace ActorExchange.Matching.Tests.Harness;

internal sealed partial class NaiveBook
{
    private void Enter(Order order, long executions)
    {
        if (Phase == TradingPhase.Call && order is { Price: null, TimeInForce: 0, Minimum: null })
        {
            open.Add(new OpenOrder(order, 0, 0, IsWaiting: false));
            log.RestedAtMarket(order.Key, order.Side, order.Quantity);
            return;
        }

        long? least = order.TimeInForce == TimeInForce.FillOrKill ? order.Quantity : order.Minimum;
        if (least is not null && FilledOnACopy(order) < least)
        {
            End([order], Reason.Unfilled);
            return;
        }

        long? reference = LastPrice;
        while (Phase == TradingPhase.Continuous && order.Quantity > 0
            && Reachable(order).Take(1).ToList() is [var resting])
        {
            bool isOwn = resting.Order.Key.Account == order.Key.Account;
            switch (isOwn ? order.SelfTradePrevention : SelfTradePrevention.None)
            {
                case SelfTradePrevention.CancelNewest:
                    End([order], Reason.SelfTrade);
                    return;
                case SelfTradePrevention.CancelBoth:
                    End([resting.Order, order], Reason.SelfTrade);
                    return;
                case SelfTradePrevention.CancelOldest:
                    End([resting.Order], Reason.SelfTrade);
                    break;
                case var _ when Math.Abs((decimal)resting.Order.Price!.Value - reference ?? 0) * 100
                    > Math.Abs((decimal)(reference ?? 0)) * collar:
                    Begin(TradingPhase.Call);
                    break;
                default:
                    order = order with { Quantity = order.Quantity - Trade(resting, order) };
                    break;
            }
        }

        if (order is { Quantity: > 0, Price: { } price, TimeInForce: TimeInForce.GoodTillCancel })
        {
            JoinTheBack(order, executions);
            log.Rested(order.Key, order.Side, price, order.Quantity);
        }
        else if (order.Quantity > 0)
        {
            End([order], Reason.Unfilled);
        }
    }

    private long Trade(OpenOrder resting, Order incoming)
    {
        long quantity = Math.Min(resting.Order.Hidden ? resting.Order.Quantity : resting.Shown, incoming.Quantity);
        var left = resting.Order with { Quantity = resting.Order.Quantity - quantity };
        long execution = resting.Executions + 1;
        LastPrice = left.Price;
        log.Traded(new Trade(
            left.Key, incoming.Key, incoming.Side, execution, left.Price!.Value, quantity, left.Quantity,
            incoming.Quantity - quantity));

        if (quantity < resting.Shown || left is { Hidden: true, Quantity: > 0 })
            open[open.IndexOf(resting)] = new OpenOrder(left, Math.Max(0, resting.Shown - quantity), execution, false);
        else if (open.Remove(resting) && left.Quantity > 0)
            JoinTheBack(left, execution);
        FollowLastTrade();
        TriggerStops();
        return quantity;
    }

    private void JoinTheBack(Order order, long executions) =>
        open.Add(
            new(order, order.Hidden ? 0 : Math.Min(order.Show ?? long.MaxValue, order.Quantity), executions, false));

    private void FollowLastTrade() => open = open.ConvertAll(stop => stop.Order.Trail is null ? stop : stop with
    {
        Trailed = (stop.Order.Side == Side.Sell ? stop.Trailed > LastPrice : stop.Trailed < LastPrice)
            ? stop.Trailed
            : LastPrice,
    });

    private bool IsMet(OpenOrder stop) => stop.Order.Side == Side.Buy
        ? LastPrice >= (stop.Order.Stop ?? (Int128?)stop.Trailed + stop.Order.Trail)
        : LastPrice <= (stop.Order.Stop ?? (Int128?)stop.Trailed - stop.Order.Trail);

    private void TriggerStops()
    {
        foreach (var stop in open.FindAll(one => Phase == TradingPhase.Continuous && IsMet(one)))
        {
            open.Remove(stop);
            triggered.Enqueue(stop.Order);
        }
    }

    private long FilledOnACopy(Order order)
    {
        var trial = new EventLog();
        var copy =
            new NaiveBook(trial, limits) { open = [.. open], collar = collar, LastPrice = LastPrice, Phase = Phase };
        copy.Enter(order with { TimeInForce = TimeInForce.ImmediateOrCancel, Minimum = null }, 0);
        return trial.Events.Sum(happened => (happened.Fields as Trade?)?.Quantity ?? 0);
    }

    private IEnumerable<OpenOrder> Reachable(Order order) => order.Side == Side.Buy
        ? Queue(Side.Sell).Where(ask => order.Price is null || ask.Order.Price <= order.Price)
        : Queue(Side.Buy).Where(bid => order.Price is null || bid.Order.Price >= order.Price);

    // The sort is stable, which keeps the order of arrival within a price.
    private IEnumerable<OpenOrder> Queue(Side side) => this.open
        .Where(open => !open.IsWaiting && open.Order.Side == side && open.Order.Price is not null)
        .OrderBy(open => (side == Side.Buy ? -open.Order.Price : open.Order.Price, open.Order.Hidden));
}
