using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching.Rules;

/// <summary>
/// What each command does to a book, with orders named by slot. <see cref="OrderBook"/>, which documents the commands,
/// finds the slot of a key; the exchange's registry knows it already.
/// </summary>
internal sealed class Book
{
    private readonly EntryChecks checks;
    private readonly Matcher matcher;
    private long now = long.MinValue;

    /// <summary>A book whose caller gives each order a slot that no open order has.</summary>
    public Book(IBookListener listener, BookLimits limits, long lot)
        : this(listener, limits, new OrderStore(isIndexed: false), lot)
    {
    }

    public Book(IBookListener listener, BookLimits limits, OrderStore orders, long lot = 1)
    {
        limits.Validate();
        (checks, matcher) = (new EntryChecks(limits, orders), new Matcher(listener, orders, lot));
    }

    public bool IsHalted { get; set; }

    public long? LastPrice { get => matcher.LastPrice; set => matcher.LastPrice = value; }

    public TradingPhase Phase { get => matcher.Phase; set => matcher.Phase = value; }

    public decimal? CollarPercent
    {
        get => matcher.Collar?.Percent;
        set => matcher.Collar = value is { } percent ? new Collar(percent) : null;
    }

    /// <summary>Whether a close will ever come. If not, a day order is rejected.</summary>
    public bool HasClose { get; set; } = true;

    /// <summary>Why it takes only cancels, if it does.</summary>
    public Reason Bar
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsHalted ? Reason.Halted : Phase == TradingPhase.Closed ? Reason.Closed : Reason.None;
    }

    public IDepthListener? DepthListener { get => Orders.DepthListener; set => Orders.DepthListener = value; }

    public BookView View => new(Orders);

    private OrderStore Orders => checks.Orders;

    private bool IsInCall => Phase == TradingPhase.Call;

    /// <summary>What <see cref="Submit"/> would answer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reason Check(in Order order) => Bar != Reason.None ? Bar : checks.OfNew(order, IsInCall, HasClose);

    /// <summary>What a modify of the right kind would answer for an open order.</summary>
    public Reason Check(in Order modified, in Order old) =>
        Bar != Reason.None ? Bar
        : old is { Price: null, IsStop: false } ? Reason.Auction
        : checks.OfModified(modified, old.Quantity, IsInCall) is not Reason.None and var rejection ? rejection
        : (modified.Price is null, modified.IsStop) != (old.Price is null, old.IsStop) ? Reason.Options
        : Reason.None;

    public Reason Submit(in Order order, int slot)
    {
        var rejection = Check(order);
        if (rejection != Reason.None)
            return rejection;

        if (HasExpired(order))
            matcher.Listener.Removed(order.Key, order.Side, order.Price, order.Quantity, Reason.Expired);
        else if (!order.IsStop)
            matcher.Enter(order, slot, executions: 0);
        else
            matcher.Wait(order, slot);
        matcher.EnterTriggeredStops();
        return Reason.None;
    }

    public Reason Modify(int slot, long price, long quantity)
    {
        if (!Orders.IsOpen(slot) || Orders[slot].IsWaiting)
            return Reason.UnknownOrder;

        ref var resting = ref Orders[slot];
        var modified = Orders.AsOrder(resting, price, quantity);
        var rejection = Bar != Reason.None ? Bar
            : resting.IsAtMarket ? Reason.Auction
            : checks.OfModified(modified, resting.Open, IsInCall);
        if (rejection != Reason.None)
            return rejection;

        matcher.Listener.Modified(modified.Key, resting.Side, price, quantity);
        if (price == Orders.PriceOf(resting) && quantity <= resting.Open)
        {
            Orders.Resize(ref resting, quantity, Math.Min(Orders.ShownOf(resting), quantity));
            return Reason.None;
        }

        long executions = resting.Executions;
        Orders.Take(slot);
        matcher.Enter(modified, slot, executions);
        matcher.EnterTriggeredStops();
        return Reason.None;
    }

    public Reason ModifyStop(int slot, long? price, long quantity, long stop)
    {
        if (!View.TryGetOrder(slot, out var open))
            return Reason.UnknownOrder;
        var (old, modified) = (open.Order, open.Order with { Price = price, Quantity = quantity, Stop = stop });
        if (Check(modified, old) is not Reason.None and var rejection)
            return rejection;

        matcher.Listener.StopModified(old.Key, old.Side, price, quantity);
        if ((price, stop) == (old.Price, old.Stop) && quantity <= old.Quantity)
        {
            Orders.Reduce(ref Orders[slot], quantity);
            return Reason.None;
        }

        Orders.Take(slot);
        matcher.Wait(modified, slot);
        matcher.EnterTriggeredStops();
        return Reason.None;
    }

    public void StartCall() => matcher.Begin(TradingPhase.Call);

    public Crossing? FindCrossing() => AuctionPrice.Find(Orders, LastPrice);

    public Reason Uncross()
    {
        if (IsHalted || Phase == TradingPhase.Continuous)
            return Bar;
        var auction = new Auction(matcher, Orders);
        auction.Trade();
        auction.RemoveMarketOrders();
        matcher.Begin(TradingPhase.Continuous);
        if (LastPrice is { } price)
            Orders.Stops?.Trigger(price, Orders.Entries);
        matcher.EnterTriggeredStops();
        return Reason.None;
    }

    // A halted book may close crossed. The next uncrossing sees to that.
    public void Close()
    {
        var auction = new Auction(matcher, Orders);
        if (!IsHalted && IsInCall)
            auction.Trade();
        auction.RemoveMarketOrders();
        auction.RemoveDayOrders();
        matcher.Begin(TradingPhase.Closed);
    }

    public bool Cancel(int slot)
    {
        if (!Orders.IsOpen(slot))
            return false;
        var (key, side, open) = (Orders[slot].Key, Orders[slot].Side, Orders[slot].Open);
        matcher.Listener.Cancelled(key, side, Orders.Take(slot), open);
        return true;
    }

    public bool Remove(int slot, Reason reason)
    {
        if (!Orders.IsOpen(slot))
            return false;
        matcher.Remove(slot, reason);
        return true;
    }

    public int CancelAll(int account)
    {
        var slots = Orders.SlotsOf(account);
        foreach (int slot in slots)
            Cancel(slot);
        return slots.Length;
    }

    public void AdvanceTo(long now)
    {
        this.now = Math.Max(this.now, now);
        while (Orders.FirstToExpireBy(now) is var slot and not Slot.None)
            matcher.Remove(slot, Reason.Expired);
    }

    /// <summary>Null if <see cref="Restore"/> would take the order.</summary>
    public string? WhyNotRestore(in OpenOrder order) =>
        RestoreChecks.WhyNot(order, checks, Phase, HasExpired(order.Order));

    public void Restore(in OpenOrder order, int slot)
    {
        if (WhyNotRestore(order) is { } cause)
        {
            var (account, id) = order.Order.Key;
            throw new ArgumentException($"Order {id} of account {account} cannot be restored: {cause}.", nameof(order));
        }

        (var depth, DepthListener) = (DepthListener, null);
        if (order.IsWaiting)
            Orders.AddStop(order.Order, slot, order.Trailed);
        else if (order.Order.Price is null)
            Orders.AddAtMarket(order.Order, slot);
        else
            Orders.AddResting(order.Order, slot, order.Order.Quantity, order.Shown, order.Executions);
        DepthListener = depth;
    }

    /// <summary>A cache hint for a slot that a coming command names.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int slot) => Orders.Prefetch(slot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasExpired(in Order order) => order.Until is { } until && until <= now;
}
