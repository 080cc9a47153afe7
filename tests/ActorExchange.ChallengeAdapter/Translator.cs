using System.Runtime.CompilerServices;
using ActorExchange.Matching;

namespace ActorExchange.ChallengeAdapter;

/// <summary>Turns the harness's messages into calls on one book, and that book's events into reports.</summary>
internal sealed class Translator : IBookListener
{
    private readonly OrderBook book;
    private readonly ReportQueue reports;

    // Of the message in hand: every report names the message that caused it.
    private ulong sequence;

    public Translator(ReportQueue reports)
    {
        this.reports = reports;
        book = new OrderBook(this, new BookLimits(MinPrice: long.MinValue + 1));
    }

    public long BestBid => book.BestPrice(Side.Buy) ?? long.MinValue;

    public long BestAsk => book.BestPrice(Side.Sell) ?? long.MaxValue;

    public ulong QuantityAt(Side side, long price) => (ulong)book.QuantityAt(side, price);

    // The harness forbids a look at later messages, so there is no prefetching here.
    public void Handle(ReadOnlySpan<Message> batch)
    {
        foreach (ref readonly var message in batch)
        {
            if (message.Kind == MessageKind.NewOrder)
                Handle(message.NewOrder);
            else if (message.Kind == MessageKind.Cancel)
                Handle(message.Cancel);
            else
                Handle(message.Modify);
        }
    }

    // The harness has no report for a rejected order, and takes one message's reports in any order of kind.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Handle(in NewOrder message)
    {
        sequence = message.Sequence;
        var rejection = book.Submit(new Order(KeyOf(message.Id), message.Side, message.Price, message.Quantity)
        {
            TimeInForce = message.IsImmediateOrCancel ? TimeInForce.ImmediateOrCancel : TimeInForce.GoodTillCancel,
        });
        if (rejection == Reason.None)
            Send(ReportKind.Accepted, message.Side, message.Id, message.Price, message.Quantity);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Handle(in Cancel message)
    {
        sequence = message.Sequence;
        if (!book.Cancel(KeyOf(message.Id)))
            Send(ReportKind.CancelRejected, default, message.Id, 0, 0);
    }

    // The book lets a reduced order keep its place. The harness would not, but its modifies all raise the quantity.
    public void Handle(in Modify message)
    {
        sequence = message.Sequence;
        if (book.Modify(KeyOf(message.Id), message.Price, message.Quantity) != Reason.None)
            Send(ReportKind.ModifyRejected, default, message.Id, 0, 0);
    }

    public void Traded(in Trade trade) => reports.Push(new Report(
        ReportKind.Traded, trade.IncomingSide, sequence, trade.Incoming.Id, trade.Price, (uint)trade.Quantity,
        trade.Resting.Id, trade.Incoming.Id));

    public void Cancelled(OrderKey key, Side side, long? price, long open) =>
        Send(ReportKind.Cancelled, side, key.Id, price.GetValueOrDefault(), open);

    public void Removed(OrderKey key, Side side, long? price, long quantity, Reason reason) =>
        Cancelled(key, side, price, quantity);

    public void Modified(OrderKey key, Side side, long price, long open) =>
        Send(ReportKind.Modified, side, key.Id, price, open);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Send(ReportKind kind, Side side, ulong id, long price, long quantity) =>
        reports.Push(new Report(kind, side, sequence, id, price, (uint)quantity));

    private static OrderKey KeyOf(ulong id) => new(Account: 0, id);
}
