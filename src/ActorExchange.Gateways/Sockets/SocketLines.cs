using System.Diagnostics;
using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;
using Serilog;

namespace ActorExchange.Gateways.Sockets;

/// <summary>Prints what happens to the socket clients' orders, as the course's protocol spells it.</summary>
/// <param name="output">Where the lines go.</param>
/// <param name="twoTimes">The 2022 form: received and completed, in monotonic microseconds.</param>
internal sealed class SocketLines(Stream output, bool twoTimes = false) : IReportSink
{
    private const int Account = Sender.SocketAccount;

    private static readonly double NanosecondsPerTick = 1e9 / Stopwatch.Frequency;

    private readonly LineWriter lines = new(output);
    private readonly long started = Stopwatch.GetTimestamp();

    public void Publish(RoutedBatch batch)
    {
        if (batch.Sequenced.IsReplay)
            return;
        var entered = batch.Sequenced.EnteredAt;
        var time = twoTimes ? Nanoseconds(Stopwatch.GetTimestamp()) / 1000 : Nanoseconds(entered - started);
        for (var reports = batch.ReadReports(); reports.MoveNext();)
        {
            ref readonly var report = ref reports.Current;
            var line = lines.Begin();
            if (report.Kind == ReportKind.Rested && report.Account == Account)
                Rested(ref line, report, reports.Listing);
            else if (report.Kind is ReportKind.Cancelled or ReportKind.CancelRejected && report.Account == Account)
                Cancelled(ref line, report);
            else if ((report.Traits & EventTraits.IsTrade) != 0)
                Traded(ref line, report, reports.Trade, reports.Listing.Spec);
            else
                LogIfRejected(report);
            if (line.IsEmpty)
                continue;
            if (twoTimes)
                line.Word(Nanoseconds(entered) / 1000);
            lines.End(line, time);
        }
        lines.Flush();
    }

    private static ulong Nanoseconds(long ticks) => (ulong)(ticks * NanosecondsPerTick);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rested(ref Line line, in Event order, Listing listing)
    {
        line.Word(SocketFrame.LetterOf(order.Side));
        line.Word(order.Id);
        line.Word(listing.Symbol);
        line.Word(listing.Spec.PriceOut(order.Ticks));
        line.Word(listing.Spec.QuantityOut(order.Quantity));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Cancelled(ref Line line, in Event cancel)
    {
        line.Word('X');
        line.Word(cancel.Id);
        line.Word(cancel.Reason == Reason.None ? 'A' : 'R');
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Traded(ref Line line, in Event resting, in TradeParts trade, InstrumentSpec spec)
    {
        if (resting.Account != Account && trade.Incoming.Account != Account)
            return;
        line.Word('E');
        line.IdOrDash(resting.Id, isShown: resting.Account == Account);
        line.IdOrDash(trade.Incoming.Id, isShown: trade.Incoming.Account == Account);
        line.Word((ulong)trade.ExecutionId);
        line.Word(spec.PriceOut(resting.Ticks));
        line.Word(spec.QuantityOut(resting.Quantity));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void LogIfRejected(in Event report)
    {
        if (report.Kind != ReportKind.Rejected || report.Account != Account)
            return;
        var cause = report.Reason == Reason.Funds
            ? "its instrument needs a balance, and the socket's clients have no account"
            : ReasonText.Of(report.Reason);
        Log.Warning("Order {Id} is ignored: {Cause:l}", report.Id, cause);
    }
}
