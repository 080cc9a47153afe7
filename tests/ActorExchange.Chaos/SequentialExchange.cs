using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Chaos;

/// <summary>
/// The exchange as a plain loop over order books with tick and lot 1. It shares nothing with the actors or the
/// sessions, and gives each report to the account with that number.
/// </summary>
internal sealed class SequentialExchange(Action<int, Report> send)
{
    private readonly OrderedDictionary<Symbol, ReportingBook> books = [];
    private readonly Dictionary<OrderKey, (ReportingBook Book, uint Session)> placed = [];

    // Of orders that expire together, those of the instrument that was used first go first.
    private readonly PriorityQueue<ReportingBook, (long Time, int Place)> expiries = new();
    private long now;

    public void AdvanceTo(long time)
    {
        now = time;
        while (expiries.TryPeek(out var book, out var due) && due.Time <= now)
        {
            book.Orders.AdvanceTo(due.Time);
            expiries.Dequeue();
        }
    }

    public void Execute(PackedCommand command)
    {
        var key = new OrderKey(command.Account, command.Id);
        var book = placed.GetValueOrDefault(key).Book;
        switch (command.Kind)
        {
            case CommandKind.Place:
                if (Place(key, command) is not Reason.None and var rejection)
                    Answer(command, ReportKind.Rejected, rejection, command.Symbol);
                break;
            case CommandKind.Cancel when book?.Orders.Cancel(key) != true:
                Answer(command, ReportKind.CancelRejected, Reason.UnknownOrder, default);
                break;
            case CommandKind.Modify:
                book?.Orders.AdvanceTo(now);
                var reason = book is null ? Reason.UnknownOrder
                    : Whole(command.Stop) is { } stop
                        ? book.Orders.ModifyStop(key, Whole(command.Price), command.Quantity.Units, stop)
                    : book.Orders.Modify(key, command.Price.Units, command.Quantity.Units);
                var symbol = reason == Reason.UnknownOrder ? default : book!.Symbol;
                if (reason != Reason.None)
                    Answer(command, ReportKind.ModifyRejected, reason, symbol);
                break;
            case CommandKind.CancelAll:
                foreach (var open in OpenOrdersOf(command))
                    open.Book.Cancel(open.Key);
                Answer(command, ReportKind.AllCancelled, Reason.None, command.Symbol);
                break;
            case CommandKind.Disconnect:
                foreach (var open in OpenOrdersOf(command).Where(open => placed[open.Key].Session == command.Origin))
                    open.Book.Remove(open.Key, Reason.Disconnect);
                break;
            case CommandKind.Halt or CommandKind.Resume:
                var isHalted = BookOf(command.Symbol).Orders.IsHalted = command.Kind == CommandKind.Halt;
                Answer(command, isHalted ? ReportKind.Halted : ReportKind.Resumed, Reason.None, command.Symbol);
                break;
            case CommandKind.Auction or CommandKind.Uncross:
                RunAuction(command, BookOf(command.Symbol).Orders);
                break;
        }
    }

    private static long? Whole(Amount amount) => amount.IsPresent ? amount.Units : null;

    private void RunAuction(PackedCommand command, OrderBook book)
    {
        var kind = command.Kind == CommandKind.Auction ? ReportKind.AuctionStarted : ReportKind.Uncrossed;
        Answer(command, book.IsHalted ? kind + 1 : kind, book.IsHalted ? Reason.Halted : Reason.None, command.Symbol);
        if (!book.IsHalted && command.Kind == CommandKind.Auction)
            book.StartCall();
        else if (!book.IsHalted)
            book.Uncross();
    }

    private Reason Place(OrderKey key, PackedCommand order)
    {
        if (placed.ContainsKey(key))
            return Reason.DuplicateId;
        var book = BookOf(order.Symbol);
        placed.Add(key, (book, order.Origin));
        if (order.Until > now)
            expiries.Enqueue(book, (order.Until, books.IndexOf(order.Symbol)));
        book.Orders.AdvanceTo(now);
        return book.Orders.Submit(new Order(key, order.Side, Whole(order.Price), order.Quantity.Units)
        {
            TimeInForce = order.TimeInForce,
            Flags = order.Flags,
            Show = Whole(order.Show),
            Stop = Whole(order.Stop),
            Trail = Whole(order.Trail),
            Minimum = Whole(order.Minimum),
            SelfTradePrevention = order.SelfTradePrevention,
            Until = order.Until == 0 ? null : order.Until,
        });
    }

    private ReportingBook BookOf(Symbol symbol) =>
        books.TryGetValue(symbol, out var book) ? book : books[symbol] = new ReportingBook(symbol, Send);

    private List<(OrderBook Book, OrderKey Key)> OpenOrdersOf(PackedCommand command) =>
    [
        .. from book in books.Values
           where command.Symbol.IsNone || book.Symbol == command.Symbol
           from open in book.Orders.Orders()
           where open.Order.Key.Account == command.Account
           orderby open.Order.Key.Id
           select (book.Orders, open.Order.Key),
    ];

    private void Answer(PackedCommand command, ReportKind kind, Reason reason, Symbol symbol) => Send(
        command.Account,
        new Report
        {
            Kind = kind,
            Account = "",
            Symbol = symbol.IsNone ? null : symbol.ToString(),
            OrderId = command.Id,
            Side = command.Side,
            Reason = reason,
        });

    private void Send(int account, Report report) =>
        send(account, report with { Time = new DateTimeOffset(now, TimeSpan.Zero) });
}
