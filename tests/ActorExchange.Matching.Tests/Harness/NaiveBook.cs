namespace ActorExchange.Matching.Tests.Harness;

/// <summary>The rules as plainly as they can be written: one list in order of arrival, searched every time.</summary>
internal sealed partial class NaiveBook(EventLog log, BookLimits limits)
{
    private readonly Queue<Order> triggered = [];
    private List<OpenOrder> open = [];
    private decimal? collar;
    private bool isHalted;

    public TradingPhase Phase { get; private set; }

    public long Now { get; private set; } = long.MinValue;

    public long? LastPrice { get; private set; }

    public IEnumerable<OpenOrder> Orders() =>
        [.. Queue(Side.Buy), .. Queue(Side.Sell), .. AtMarket(), .. this.open.Where(open => open.IsWaiting)];

    public void Run(Command command)
    {
        switch (command)
        {
            case Command.Submit(var order):
                log.Answer(order.Key, Submit(order));
                break;
            case Command.Modify(var key, var price, var quantity):
                log.Answer(key, Modify(key, price, quantity, stop: null));
                break;
            case Command.ModifyStop(var key, var price, var quantity, var stop):
                log.Answer(key, Modify(key, price, quantity, stop));
                break;
            case Command.Begin(var phase):
                log.Answer(default, Begin(phase));
                break;
            case Command.SetCollar(var percent):
                collar = percent;
                break;
            case Command.Cancel(var key):
                log.Answer(key, End(Where(order => order.Key == key), null));
                break;
            case Command.Drop(var key):
                log.Answer(key, End(Where(order => order.Key == key), Reason.Disconnect));
                break;
            case Command.CancelAll(var account):
                End(Where(order => order.Key.Account == account).OrderBy(order => order.Key.Id), null);
                break;
            case Command.Advance(var now):
                Now = Math.Max(Now, now);
                End(Where(o => o.Until <= Now).OrderBy(o => (o.Until, o.Key.Account, o.Key.Id)), Reason.Expired);
                break;
            case Command.Halt(var isHalted):
                this.isHalted = isHalted;
                break;
        }

        while (triggered.TryDequeue(out var stop))
        {
            log.Triggered(stop.Key, stop.Side, stop.Price, stop.Quantity);
            Enter(stop with { Stop = null, Trail = null }, 0);
        }
    }

    private Reason Submit(Order order)
    {
        if (Check(order, old: null) is var rejection and not Reason.None)
            return rejection;

        if (order.Until <= Now)
        {
            End([order], Reason.Expired);
        }
        else if (order is { Stop: null, Trail: null })
        {
            Enter(order, 0);
        }
        else
        {
            Wait(order);
        }

        return Reason.None;
    }

    private void Wait(Order order)
    {
        open.Add(new OpenOrder(order, 0, 0, IsWaiting: true) { Trailed = order.Trail is null ? null : LastPrice });
        log.Waiting(order.Key, order.Side, order.Price, order.Quantity);
        TriggerStops();
    }

    private Reason Modify(OrderKey key, long? price, long quantity, long? stop)
    {
        int at = this.open.FindIndex(open => open.Order.Key == key && (!open.IsWaiting || stop is not null));
        if (at < 0)
            return Reason.UnknownOrder;
        var old = this.open[at];
        var order = old.Order with { Price = price, Quantity = quantity, Stop = stop };
        if (Check(order, old) is var rejection and not Reason.None)
            return rejection;

        log.StopModified(key, order.Side, price, quantity);
        if (price == old.Order.Price && stop == old.Order.Stop && quantity <= old.Order.Quantity)
        {
            this.open[at] = old with { Order = order, Shown = Math.Min(old.Shown, quantity) };
        }
        else
        {
            this.open.RemoveAt(at);
            if (stop is null)
                Enter(order, old.Executions);
            else
                Wait(order);
        }

        return Reason.None;
    }

    private Reason Check(Order order, OpenOrder? old)
    {
        bool isNew = old is null, isCall = Phase == TradingPhase.Call, isStop = (order.Stop ?? order.Trail) is not null;
        bool waitsForAuction = order is { TimeInForce: TimeInForce.GoodTillCancel, Minimum: null };
        bool rests = order is { Price: not null, TimeInForce: TimeInForce.GoodTillCancel };
        Int128 sideTotal = Where(other => other.Side == order.Side && other.Key != order.Key)
            .Aggregate((Int128)order.Quantity, (sum, other) => sum + other.Quantity);
        (bool IsBroken, Reason Reason)[] rules =
        [
            (isHalted, Reason.Halted),
            (Phase == TradingPhase.Closed, Reason.Closed),
            (old is { IsWaiting: false, Order.Price: null }, Reason.Auction),
            (isNew && Where(other => other.Key == order.Key).Any(), Reason.DuplicateId),
            (order.Quantity < 1 || order.Quantity > limits.MaxQuantity, Reason.Quantity),
            ((rests || isStop || (isCall && waitsForAuction)) && sideTotal > long.MaxValue, Reason.Quantity),
            (order.Price < limits.MinPrice || order.Price > limits.MaxPrice, Reason.Price),
            (order.Stop < limits.MinPrice || order.Stop > limits.MaxPrice, Reason.Price),
            (order.Trail < 1, Reason.Price),
            (order.PostOnly && (!rests || isStop), Reason.Options),
            (order.Hidden && (!rests || order.Show is not null), Reason.Options),
            (order.Minimum < 1 || order.Minimum > order.Quantity, Reason.Options),
            (order.Minimum is not null && (rests || order.TimeInForce == TimeInForce.FillOrKill), Reason.Options),
            (order is { Stop: not null, Trail: not null }, Reason.Options),
            (order.Show is { } show && (!rests || show < 1 || order.Quantity > (Int128)show * 1000), Reason.Options),
            (isNew && order.Show > order.Quantity, Reason.Options),
            (!isNew && (old!.Value.IsWaiting, old.Value.Order.Price is null) != (isStop, order.Price is null),
                Reason.Options),
            (isNew && isCall && !isStop && (order.PostOnly || !waitsForAuction), Reason.Auction),
            (!isCall && order.PostOnly && Reachable(order).Any(), Reason.WouldCross),
        ];
        return rules.FirstOrDefault(rule => rule.IsBroken).Reason;
    }

    private bool End(IEnumerable<Order> orders, Reason? reason)
    {
        var ending = orders.ToList();
        foreach (var order in ending)
        {
            this.open.RemoveAll(open => open.Order.Key == order.Key);
            if (reason is null)
                log.Cancelled(order.Key, order.Side, order.Price, order.Quantity);
            else
                log.Removed(order.Key, order.Side, order.Price, order.Quantity, reason.Value);
        }

        return ending.Count > 0;
    }

    private IEnumerable<Order> Where(Func<Order, bool> test) => this.open.Select(open => open.Order).Where(test);
}
