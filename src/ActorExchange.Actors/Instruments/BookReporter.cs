using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

/// <summary>Writes what a book says as reports, with ticks and lots turned back into exact decimals.</summary>
internal sealed class BookReporter(Symbol symbol) : IBookListener, IDepthListener
{
    private StructList<PackedReport> reports = null!;
    private StructList<OrderKey> finished = null!;
    private long time;

    public required InstrumentSpec Spec { get; set; }

    public int Cause { get; set; }

    public int ReportCount => reports.Count;

    public RecentTrades Trades { get; } = new();

    public void Begin(Slice slice) => (reports, finished, time) = (slice.Reports, slice.Finished, slice.Batch.Time);

    public void Rested(OrderKey key, Side side, long price, long open) =>
        Add(ReportKind.Rested, key, side, price, open, isOpen: true);

    public void Cancelled(OrderKey key, Side side, long? price, long open) =>
        Add(ReportKind.Cancelled, key, side, price, open, isOpen: false);

    public void Modified(OrderKey key, Side side, long price, long open) =>
        Add(ReportKind.Modified, key, side, price, open, isOpen: true);

    public void Waiting(OrderKey key, Side side, long? price, long open) =>
        Add(ReportKind.Waiting, key, side, price, open, isOpen: true);

    public void Triggered(OrderKey key, Side side, long? price, long open) =>
        Add(ReportKind.Triggered, key, side, price, open, isOpen: true);

    public void Removed(OrderKey key, Side side, long? price, long quantity, Reason reason)
    {
        Add(ReportKind.Removed, key, side, price, quantity, isOpen: false).Reason = reason;
        finished.Add() = key;
    }

    public void LevelChanged(Side side, long price, long quantity) =>
        Add(PackedReport.Level, new OrderKey(PackedReport.Hidden, 0), side, price, quantity, isOpen: false);

    public void Traded(in Trade trade)
    {
        ref var report = ref Add(
            ReportKind.Traded, trade.Resting, trade.IncomingSide, trade.Price, trade.Quantity, false);
        report.Open = Spec.QuantityOut(trade.RestingOpen);
        (report.IncomingAccount, report.IncomingId) = trade.Incoming;
        report.IncomingOpen = Spec.QuantityOut(trade.IncomingOpen);
        report.ExecutionId = trade.ExecutionId;
        Trades.Add(new RecentTrade(time, report.Price, report.Quantity, report.Side));
        if (trade.RestingOpen == 0)
            finished.Add() = trade.Resting;
        if (trade.IncomingOpen == 0)
            finished.Add() = trade.Incoming;
    }

    public void Answer(in PackedCommand command, Reason rejection, Fault fault = default)
    {
        ref var report = ref reports.Add();
        report = Answers.To(command, rejection);
        (report.Cause, report.Time, report.Fault) = (Cause, time, fault);
        if (command.Kind == CommandKind.Place)
            finished.Add() = new OrderKey(command.Account, command.Id);

        // The registry answers for an order that it knows to be gone, and cannot name its symbol; so neither does this.
        if (rejection != Reason.UnknownOrder)
            report.Symbol = symbol;
    }

    /// <summary>Tells the registry of the last cancels, which it did not ask for one by one.</summary>
    public void FinishCancelled(int firstReport)
    {
        foreach (ref readonly var report in reports.Span[firstReport..])
        {
            if (report.Kind == ReportKind.Cancelled)
                finished.Add() = new OrderKey(report.Account, report.Id);
        }
    }

    public void Describe(in OpenOrder open) => Add(
        open.IsWaiting ? ReportKind.Waiting : ReportKind.Rested,
        open.Order.Key,
        open.Order.Side,
        open.Order.Price,
        open.Order.Quantity,
        isOpen: true);

    public void DescribeStatus(ReportKind status) => Add(status);

    public void DescribeTrades()
    {
        foreach (var trade in Trades.OldestFirst())
        {
            ref var report = ref Add(ReportKind.Traded);
            (report.Time, report.Price, report.Quantity, report.Side) = trade;
            report.Account = report.IncomingAccount = PackedReport.Hidden;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref PackedReport Add(ReportKind kind)
    {
        ref var report = ref reports.Add();
        report = default;
        (report.Kind, report.Cause, report.Time, report.Symbol) = (kind, Cause, time, symbol);
        return ref report;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref PackedReport Add(ReportKind kind, OrderKey key, Side side, long? price, long quantity, bool isOpen)
    {
        ref var report = ref Add(kind);
        (report.Account, report.Id, report.Side) = (key.Account, key.Id, side);
        report.Price = Spec.PriceOut(price);
        report.Quantity = Spec.QuantityOut(quantity);
        report.Open = Spec.QuantityOut(isOpen ? quantity : 0);
        return ref report;
    }
}
