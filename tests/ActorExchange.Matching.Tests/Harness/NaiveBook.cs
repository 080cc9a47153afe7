namespace ActorExchange.Matching.Tests.Harness;

/// <summary>The rules as plainly as they can be written: one list in order of arrival, searched every time.</summary>
internal sealed partial class NaiveBook(EventLog log, BookLimits limits)
{
    private readonly Queue<Order> triggered = [];
    private List<OpenOrder> open = [];
    private bool isHalted;

    public long Now { get; private set; } = long.MinValue;

    public long? LastPrice { get; private set; }

    public IEnumerable<OpenOrder> Orders() =>
        [.. Queue(Side.Buy), .. Queue(Side.Sell), .. this.open.Where(open => open.IsWaiting)];

    public void Run(Command command)
    {
        switch (command)
        {
            case Command.Submit(var order):
                log.Answer(order.Key, Submit(order));
                break;
            case Command.Modify(var key, var price, var quantity):
                log.Answer(key, Modify(key, price, quantity));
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
            Enter(stop with { Stop = null }, 0);
        }
    }

    private Reason Submit(Order order)
    {
        if (Check(order, isNew: true) is var rejection and not Reason.None)
            return rejection;

        if (order.Until <= Now)
        {
            End([order], Reason.Expired);
        }
        else if (order.Stop is null)
        {
            Enter(order, 0);
        }
        else
        {
            open.Add(new OpenOrder(order, 0, 0, IsWaiting: true));
            log.Waiting(order.Key, order.Side, order.Price, order.Quantity);
            TriggerStops();
        }

        return Reason.None;
    }

    private Reason Modify(OrderKey key, long price, long quantity)
    {
        int at = this.open.FindIndex(open => open.Order.Key == key && !open.IsWaiting);
        if (at < 0)
            return Reason.UnknownOrder;
        var old = this.open[at];
        var order = old.Order with { Price = price, Quantity = quantity };
        if (Check(order, isNew: false) is var rejection and not Reason.None)
            return rejection;

        log.Modified(key, order.Side, price, quantity);
        if (price == old.Order.Price && quantity <= old.Order.Quantity)
        {
            this.open[at] = old with { Order = order, Shown = Math.Min(old.Shown, quantity) };
        }
        else
        {
            this.open.RemoveAt(at);
            Enter(order, old.Executions);
        }

        return Reason.None;
    }

    private Reason Check(Order order, bool isNew)
    {
        bool rests = order is { Price: not null, TimeInForce: TimeInForce.GoodTillCancel };
        Int128 sideTotal = Where(other => other.Side == order.Side && other.Key != order.Key)
            .Aggregate((Int128)order.Quantity, (sum, other) => sum + other.Quantity);
        (bool IsBroken, Reason Reason)[] rules =
        [
            (isHalted, Reason.Halted),
            (isNew && Where(other => other.Key == order.Key).Any(), Reason.DuplicateId),
            (order.Quantity < 1 || order.Quantity > limits.MaxQuantity, Reason.Quantity),
            ((rests || order.Stop is not null) && sideTotal > long.MaxValue, Reason.Quantity),
            (order.Price < limits.MinPrice || order.Price > limits.MaxPrice, Reason.Price),
            (order.Stop < limits.MinPrice || order.Stop > limits.MaxPrice, Reason.Price),
            (order.PostOnly && (!rests || order.Stop is not null), Reason.Options),
            (order.Show is { } show && (!rests || show < 1 || order.Quantity > (Int128)show * 1000), Reason.Options),
            (isNew && order.Show > order.Quantity, Reason.Options),
            (order.PostOnly && Reachable(order).Any(), Reason.WouldCross),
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
