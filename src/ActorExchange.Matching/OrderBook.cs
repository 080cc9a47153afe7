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

    /// <summary>The phase. Setting it, which is for restoring a book, trades and removes nothing.</summary>
    public TradingPhase Phase { get => book.Phase; set => book.Phase = value; }

    /// <summary>
    /// If set, an order that would trade further than this percentage from the last trade before it starts a call
    /// instead. The caller decides when to <see cref="Uncross"/>.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not above 0 and below 100, with up to 6
    /// decimals.</exception>
    public decimal? CollarPercent { get => book.CollarPercent; set => book.CollarPercent = value; }

    /// <summary>How many orders rest or wait.</summary>
    public int Count => orders.Count;

    /// <summary>Enters a new order, and then any stops that it triggers.</summary>
    /// <returns>
    /// <see cref="Reason.None"/> if it was accepted. Otherwise nothing has changed, no listener was called, and the
    /// reason is the first that applies of <see cref="Reason.Halted"/>, <see cref="Reason.Closed"/>,
    /// <see cref="Reason.DuplicateId"/> (the key is still open in this book), <see cref="Reason.Quantity"/>,
    /// <see cref="Reason.Price"/>, <see cref="Reason.Options"/>, <see cref="Reason.Auction"/> and
    /// <see cref="Reason.WouldCross"/>.
    /// </returns>
    /// <remarks>
    /// An order that could rest or wait is also rejected with <see cref="Reason.Quantity"/> if it would take the open
    /// quantity of its side past <see cref="long.MaxValue"/>.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reason Submit(in Order order) =>
        orders.Find(order.Key) == Slot.None ? book.Submit(order, Slot.None)
        : book.Bar is not Reason.None and var bar ? bar
        : Reason.DuplicateId;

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

    /// <summary>Changes a waiting stop's limit, quantity and stop price. A market stop has no limit.</summary>
    /// <returns>
    /// As <see cref="Modify"/>. It is <see cref="Reason.Options"/> for an order that rests or trails, and for a change
    /// between a market and a limit stop.
    /// </returns>
    /// <remarks>Unless only its quantity falls, the stop enters again, and may trigger at once.</remarks>
    public Reason ModifyStop(OrderKey key, long? price, long quantity, long stop) =>
        book.ModifyStop(orders.Find(key), price, quantity, stop);

    /// <summary>Starts a call, also in a book that is closed. During one it changes nothing.</summary>
    public void StartCall() => book.StartCall();

    /// <summary>What <see cref="Uncross"/> would trade now, or null if nothing.</summary>
    /// <remarks>It reads the levels that cross, and every level opposite a market order.</remarks>
    public Crossing? FindCrossing() => book.FindCrossing();

    /// <summary>
    /// Ends a call, or opens a closed book: it trades all that it can at one price, removes the market orders that are
    /// left, and goes on to continuous trading, which may trigger stops.
    /// </summary>
    /// <returns><see cref="Reason.Halted"/>, with nothing changed, or else <see cref="Reason.None"/>.</returns>
    public Reason Uncross() => book.Uncross();

    /// <summary>
    /// Ends the day: it uncrosses unless the book is halted, triggers no stop, and removes market orders and then day
    /// orders, by account and id. The book takes only cancels until the next call or uncrossing.
    /// </summary>
    public void Close() => book.Close();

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
    /// To copy a book, make a new one with the same limits, set its <see cref="Phase"/>, <see cref="LastPrice"/>,
    /// <see cref="IsHalted"/> and <see cref="CollarPercent"/>, <see cref="AdvanceTo"/> the same time, and restore the
    /// <see cref="Orders"/> in order. The two then behave identically.
    /// </remarks>
    /// <exception cref="ArgumentException">The order does not fit this book, which is left as it was.</exception>
    public void Restore(in OpenOrder order) => book.Restore(order, Slot.None);

    /// <summary>The highest bid or the lowest ask, or null if that side shows nothing.</summary>
    public long? BestPrice(Side side) => new BookView(orders).BestPrice(side);

    /// <summary>The quantity shown at a price, or 0.</summary>
    public long QuantityAt(Side side, long price) => new BookView(orders).QuantityAt(side, price);

    /// <summary>One side's levels, best first, read as they are asked for.</summary>
    /// <exception cref="InvalidOperationException">The book changed during the enumeration.</exception>
    public IEnumerable<PriceLevel> Levels(Side side) => new BookView(orders).Levels(side);

    /// <summary>Bids and asks in order of priority, then a call's market orders and the stops, by entry.</summary>
    /// <exception cref="InvalidOperationException">The book changed during the enumeration.</exception>
    public IEnumerable<OpenOrder> Orders() => new BookView(orders).Orders();

    /// <summary>Looks up a resting or waiting order.</summary>
    /// <returns>Whether the order is open.</returns>
    public bool TryGetOrder(OrderKey key, out OpenOrder order) =>
        new BookView(orders).TryGetOrder(orders.Find(key), out order);
}
