using System.Diagnostics;
using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Registry;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;
using Serilog;

namespace ActorExchange.Gateways.Sockets;

/// <summary>Prints what happens to the socket clients' orders, as the course's protocol spells it.</summary>
/// <param name="output">Where the lines go.</param>
/// <param name="twoTimes">The 2022 form: received and completed, in monotonic microseconds.</param>
internal sealed class SocketLines(Stream output, bool twoTimes = false) : IReportSink
{
    private const int Account = OrderRegistry.SocketAccount;

    private static readonly double NanosecondsPerTick = 1e9 / Stopwatch.Frequency;

    private readonly ReportText text = new(output);
    private readonly long started = Stopwatch.GetTimestamp();

    public void Publish(Batch batch)
    {
        if (batch.IsReplay)
            return;
        var time = twoTimes ? Nanoseconds(Stopwatch.GetTimestamp()) / 1000 : Nanoseconds(batch.EnteredAt - started);
        foreach (ref readonly var report in batch.Reports.Span)
        {
            if (!Begin(report))
                continue;
            if (twoTimes)
                text.Number(Nanoseconds(batch.EnteredAt) / 1000);
            text.End(time);
        }
        text.Flush();
    }

    private static ulong Nanoseconds(long ticks) => (ulong)(ticks * NanosecondsPerTick);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool LogRejection(in PackedReport report)
    {
        Log.Warning("Order {Id} is ignored: {Cause:l}", report.Id, ReasonText.Of(report.Reason));
        return false;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool BeginMasked(in PackedReport trade) => text.Begin(trade.SeenBy(Account));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Begin(in PackedReport report) => report.Kind switch
    {
        ReportKind.Rested or ReportKind.Cancelled or ReportKind.CancelRejected =>
            report.Account == Account && text.Begin(report),
        ReportKind.Traded when report.Account == Account && report.IncomingAccount == Account => text.Begin(report),
        ReportKind.Traded => (report.Account == Account || report.IncomingAccount == Account) && BeginMasked(report),
        ReportKind.Rejected => report.Account == Account && LogRejection(report),
        _ => false,
    };
}
