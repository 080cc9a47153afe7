namespace ActorExchange.Matching.Tests.Harness;

internal sealed partial class NaiveBook
{
    private void Enter(Order order, long executions)
    {
        if (order.TimeInForce == TimeInForce.FillOrKill && !FillsOnACopy(order))
        {
            End([order], Reason.Unfilled);
            return;
        }

        while (order.Quantity > 0 && Reachable(order).Take(1).ToList() is [var resting])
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
        long quantity = Math.Min(resting.Shown, incoming.Quantity);
        var left = resting.Order with { Quantity = resting.Order.Quantity - quantity };
        long execution = resting.Executions + 1;
        LastPrice = left.Price;
        log.Traded(new Trade(
            left.Key, incoming.Key, incoming.Side, execution, left.Price!.Value, quantity, left.Quantity,
            incoming.Quantity - quantity));

        if (quantity < resting.Shown)
            open[open.IndexOf(resting)] = new OpenOrder(left, resting.Shown - quantity, execution, false);
        else if (open.Remove(resting) && left.Quantity > 0)
            JoinTheBack(left, execution);
        TriggerStops();
        return quantity;
    }

    private void JoinTheBack(Order order, long executions) =>
        open.Add(new OpenOrder(order, Math.Min(order.Show ?? long.MaxValue, order.Quantity), executions, false));

    private void TriggerStops()
    {
        foreach (var stop in Where(o => o.Side == Side.Buy ? LastPrice >= o.Stop : LastPrice <= o.Stop).ToList())
        {
            this.open.RemoveAll(open => open.Order.Key == stop.Key);
            triggered.Enqueue(stop);
        }
    }

    private bool FillsOnACopy(Order order)
    {
        var trial = new EventLog();
        var copy = new NaiveBook(trial, limits) { open = [.. open] };
        copy.Enter(order with { TimeInForce = TimeInForce.ImmediateOrCancel }, 0);
        return trial.Events.Exists(happened => happened.Fields is Trade { IncomingOpen: 0 });
    }

    private IEnumerable<OpenOrder> Reachable(Order order) => order.Side == Side.Buy
        ? Queue(Side.Sell).Where(ask => order.Price is null || ask.Order.Price <= order.Price)
        : Queue(Side.Buy).Where(bid => order.Price is null || bid.Order.Price >= order.Price);

    // The sort is stable, which keeps the order of arrival within a price.
    private IEnumerable<OpenOrder> Queue(Side side) => this.open
        .Where(open => !open.IsWaiting && open.Order.Side == side)
        .OrderBy(open => side == Side.Buy ? -open.Order.Price : open.Order.Price);
}
