using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

/// <summary>The order book of one instrument, which matches by price and then by time.</summary>
/// <remarks>
/// The same calls always give the same events. A book has no clock or thread of its own, and is for one thread at a
/// time. Its listeners must not call anything that changes it.
/// </remarks>
public sealed partial class OrderBook
{
    private readonly IBookListener listener;

    /// <summary>Creates an empty book.</summary>
    /// <param name="listener">Hears what happens to orders.</param>
    /// <param name="limits">The prices and quantities to accept, or null for the defaults.</param>
    /// <exception cref="ArgumentOutOfRangeException">A limit is out of range.</exception>
    public OrderBook(IBookListener listener, BookLimits? limits = null)
    {
        ArgumentNullException.ThrowIfNull(listener);
        limits ??= BookLimits.Default;
        limits.Validate();
        this.listener = listener;
        (minPrice, maxPrice, maxQuantity) = limits;
        ladders[Side.Buy] = new PriceLadder();
        ladders[Side.Sell] = new PriceLadder();
    }

    /// <summary>Hears changes to the public depth, if set.</summary>
    public IDepthListener? DepthListener { get; set; }

    /// <summary>While set, new orders and modifies are rejected. Cancels and expiry still work.</summary>
    public bool IsHalted { get; set; }

    /// <summary>The price of the latest trade. Setting it, which is for restoring a book, triggers no stop.</summary>
    public long? LastPrice { get; set; }

    /// <summary>Enters a new order, and then any stops that it triggers.</summary>
    /// <returns>
    /// <see cref="Reason.None"/> if it was accepted. Otherwise nothing has changed, no listener was called, and the
    /// reason is the first that applies of <see cref="Reason.Halted"/>, <see cref="Reason.DuplicateId"/> (the key is
    /// still open in this book), <see cref="Reason.Quantity"/>, <see cref="Reason.Price"/>,
    /// <see cref="Reason.Options"/> and <see cref="Reason.WouldCross"/>.
    /// </returns>
    /// <remarks>
    /// An order that could rest or wait is also rejected with <see cref="Reason.Quantity"/> if it would take the open
    /// quantity of its side past <see cref="long.MaxValue"/>.
    /// </remarks>
    public Reason Submit(in Order order)
    {
        var rejection = CheckNew(order);
        if (rejection != Reason.None)
            return rejection;

        if (HasExpired(order))
            ReportRemoved(order, order.Quantity, Reason.Expired);
        else if (order.Stop is null)
            Enter(order, executions: 0);
        else
            Wait(order);
        EnterTriggeredStops();
        return Reason.None;
    }

    /// <summary>Changes a resting order's price and open quantity.</summary>
    /// <returns>
    /// <see cref="Reason.None"/> if it was accepted, <see cref="Reason.UnknownOrder"/> if no such order rests, or else
    /// the reason as <see cref="Submit"/> gives it. A rejection changes nothing.
    /// </returns>
    /// <remarks>
    /// At the same price and no larger, the order keeps its place. Otherwise it enters again as an incoming order, with
    /// the same options, and its execution ids continue.
    /// </remarks>
    public Reason Modify(OrderKey key, long price, long quantity)
    {
        int slot = index.Find(key, orders);
        if (slot == Slot.None || orders[slot].IsWaiting)
            return Reason.UnknownOrder;

        ref var resting = ref orders[slot];
        var modified = AsOrder(resting, price, quantity);
        var rejection = CheckModified(modified, resting.Open);
        if (rejection != Reason.None)
            return rejection;

        listener.Modified(key, resting.Side, price, quantity);
        if (price == PriceOf(resting) && quantity <= resting.Open)
        {
            Resize(ref resting, quantity, Math.Min(ShownOf(resting), quantity));
            return Reason.None;
        }

        long executions = resting.Executions;
        Take(key);
        Enter(modified, executions);
        EnterTriggeredStops();
        return Reason.None;
    }

    /// <summary>Cancels a resting or waiting order, and calls <see cref="IBookListener.Cancelled"/>.</summary>
    /// <returns>Whether the order was open.</returns>
    public bool Cancel(OrderKey key)
    {
        if (!TryTake(key, out var taken))
            return false;
        listener.Cancelled(key, taken.Side, taken.Price, taken.Open);
        return true;
    }

    /// <summary>Removes a resting or waiting order, and calls <see cref="IBookListener.Removed"/>.</summary>
    /// <returns>Whether the order was open.</returns>
    public bool Remove(OrderKey key, Reason reason)
    {
        if (!TryTake(key, out var taken))
            return false;
        listener.Removed(key, taken.Side, taken.Price, taken.Open, reason);
        return true;
    }

    /// <summary>Cancels all of an account's resting and waiting orders, by rising id.</summary>
    /// <returns>How many there were.</returns>
    /// <remarks>The first call reads the whole book. Later ones take time only for the account's own orders.</remarks>
    public int CancelAll(int account)
    {
        if (Count == 0)
            return 0;
        accounts ??= ListOrdersByAccount();
        var ids = accounts.IdsOf(account, orders);
        foreach (ulong id in ids)
            Cancel(new OrderKey(account, id));
        return ids.Length;
    }

    private AccountLists ListOrdersByAccount()
    {
        var accounts = new AccountLists();
        foreach (int slot in OpenSlots())
            accounts.Add(orders[slot].Account, slot);
        return accounts;
    }
}
