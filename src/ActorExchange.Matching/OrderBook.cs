using System.Runtime.CompilerServices;
using ActorExchange.Matching.Rules;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

/// <summary>The order book of one instrument, which matches by price and then by time.</summary>
/// <remarks>
/// The same calls always give the same events. A book has no clock or thread of its own, and is for one thread at a
/// time. Its listeners must not call anything that changes it.
/// </remarks>
public sealed class OrderBook
{
    private readonly OrderStore orders = new(isIndexed: true);
    private readonly Book book;

    /// <summary>Creates an empty book.</summary>
    /// <param name="listener">Hears what happens to orders.</param>
    /// <param name="limits">The prices and quantities to accept, or null for the defaults.</param>
    /// <exception cref="ArgumentOutOfRangeException">A limit is out of range.</exception>
    public OrderBook(IBookListener listener, BookLimits? limits = null)
    {
        ArgumentNullException.ThrowIfNull(listener);
        book = new Book(listener, limits ?? BookLimits.Default, orders);
    }

    /// <summary>Hears changes to the public depth, if set.</summary>
    public IDepthListener? DepthListener { get => orders.DepthListener; set => orders.DepthListener = value; }

    /// <summary>While set, new orders and modifies are rejected. Cancels and expiry still work.</summary>
    public bool IsHalted { get => book.IsHalted; set => book.IsHalted = value; }

    /// <summary>The price of the latest trade. Setting it, which is for restoring a book, triggers no stop.</summary>
    public long? LastPrice { get => book.LastPrice; set => book.LastPrice = value; }

    /// <summary>How many orders rest or wait.</summary>
    public int Count => orders.Count;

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reason Submit(in Order order) =>
        !book.IsHalted && orders.Find(order.Key) != Slot.None ? Reason.DuplicateId : book.Submit(order, Slot.None);

    /// <summary>Changes a resting order's price and open quantity.</summary>
    /// <returns>
    /// <see cref="Reason.None"/> if it was accepted, <see cref="Reason.UnknownOrder"/> if no such order rests, or else
    /// the reason as <see cref="Submit"/> gives it. A rejection changes nothing.
    /// </returns>
    /// <remarks>
    /// At the same price and no larger, the order keeps its place. Otherwise it enters again as an incoming order, with
    /// the same options, and its execution ids continue.
    /// </remarks>
    public Reason Modify(OrderKey key, long price, long quantity) => book.Modify(orders.Find(key), price, quantity);

    /// <summary>Cancels a resting or waiting order, and calls <see cref="IBookListener.Cancelled"/>.</summary>
    /// <returns>Whether the order was open.</returns>
    public bool Cancel(OrderKey key) => book.Cancel(orders.Find(key));

    /// <summary>Removes a resting or waiting order, and calls <see cref="IBookListener.Removed"/>.</summary>
    /// <returns>Whether the order was open.</returns>
    public bool Remove(OrderKey key, Reason reason) => book.Remove(orders.Find(key), reason);

    /// <summary>Cancels all of an account's resting and waiting orders, by rising id.</summary>
    /// <returns>How many there were.</returns>
    /// <remarks>The first call reads the whole book. Later ones take time only for the account's own orders.</remarks>
    public int CancelAll(int account) => book.CancelAll(account);

    /// <summary>Moves the clock forward, and removes the resting and waiting orders whose time has come.</summary>
    /// <param name="now">The time, in the unit of <see cref="Order.Until"/>. An earlier time changes nothing.</param>
    /// <remarks>
    /// Orders are removed as <see cref="Reason.Expired"/> by time, then account, then id. A valid order that is
    /// submitted at or after its time is accepted and removed at once, without trading.
    /// </remarks>
    public void AdvanceTo(long now) => book.AdvanceTo(now);

    /// <summary>Puts an order back, behind those already at its price, without calling any listener.</summary>
    /// <remarks>
    /// To copy a book, restore its <see cref="Orders"/> in order into a new one with the same limits, set
    /// <see cref="LastPrice"/> and <see cref="IsHalted"/>, and <see cref="AdvanceTo"/> the same time. The two then
    /// behave identically.
    /// </remarks>
    /// <exception cref="ArgumentException">The order does not fit this book, which is left as it was.</exception>
    public void Restore(in OpenOrder order) => book.Restore(order, Slot.None);

    /// <summary>The highest bid or the lowest ask, or null if that side is empty.</summary>
    public long? BestPrice(Side side) => new BookView(orders).BestPrice(side);

    /// <summary>The quantity shown at a price, or 0.</summary>
    public long QuantityAt(Side side, long price) => new BookView(orders).QuantityAt(side, price);

    /// <summary>One side's levels, best first, read as they are asked for.</summary>
    /// <exception cref="InvalidOperationException">The book changed during the enumeration.</exception>
    public IEnumerable<PriceLevel> Levels(Side side) => new BookView(orders).Levels(side);

    /// <summary>The bids and then the asks in order of priority, then the waiting stops in order of entry.</summary>
    /// <exception cref="InvalidOperationException">The book changed during the enumeration.</exception>
    public IEnumerable<OpenOrder> Orders() => new BookView(orders).Orders();

    /// <summary>Looks up a resting or waiting order.</summary>
    /// <returns>Whether the order is open.</returns>
    public bool TryGetOrder(OrderKey key, out OpenOrder order) =>
        new BookView(orders).TryGetOrder(orders.Find(key), out order);
}
