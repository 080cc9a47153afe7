using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Text;

/// <summary>Writes the text form of reports.</summary>
internal sealed class ReportText(Stream output)
{
    private readonly LineWriter line = new(output);
    private ulong lastTime;

    /// <summary>Writes a report with its time in nanoseconds since 1970.</summary>
    public void Write(in PackedReport report)
    {
        if (Begin(report))
            End((ulong)(report.Time - DateTime.UnixEpoch.Ticks) * 100);
    }

    /// <summary>Writes a report up to its time, and is false if that kind has no line.</summary>
    public bool Begin(in PackedReport report)
    {
        switch (report.Kind)
        {
            case ReportKind.Rested:
                Order(report);
                break;
            case ReportKind.Traded:
                line.Word('E');
                Id(report.Account, report.Id);
                Id(report.IncomingAccount, report.IncomingId);
                line.Word((ulong)report.ExecutionId).Word(report.Price).Word(report.Quantity);
                break;
            case ReportKind.Cancelled or ReportKind.CancelRejected:
                line.Word('X').Word(report.Id).Word(Verdict(report));
                break;
            case ReportKind.Modified or ReportKind.ModifyRejected:
                line.Word('M').Word(report.Id).Word(Verdict(report));
                break;
            case ReportKind.Waiting:
                line.Word('W').Word(report.Id);
                break;
            case ReportKind.Triggered:
                line.Word('T').Word(report.Id);
                break;
            case ReportKind.Removed:
                line.Word('K').Word(report.Id).Word(report.Quantity).Word(ReasonText.Of(report.Reason));
                break;
            case ReportKind.Rejected:
                line.Word('R').Word(report.Id).Word(ReasonText.Of(report.Reason));
                break;
            case ReportKind.Halted or ReportKind.HaltRejected:
                Status("HALT", report);
                break;
            case ReportKind.Resumed or ReportKind.ResumeRejected:
                Status("RESUME", report);
                break;
            default:
                return false;
        }
        return true;
    }

    public void Number(ulong number) => line.Word(number);

    /// <summary>Ends a line with its time, raised if need be so that sorting by time keeps the order.</summary>
    public void End(ulong time) => line.Word(lastTime = Math.Max(time, lastTime + 1)).EndLine();

    /// <summary>Writes the answer to <c>P</c>. Its lines are comments, so they can be fed back as input.</summary>
    public void WriteOrders(ReadOnlySpan<PackedReport> orders, Func<int, string?>? accountOf = null)
    {
        var any = false;
        foreach (ref readonly var order in orders)
        {
            if (order.Kind != ReportKind.Rested)
                continue;
            any = true;
            line.Word('#');
            Order(order);
            if (accountOf?.Invoke(order.Account) is { } account)
                line.Word("@" + account);
            line.EndLine();
        }
        if (!any)
            line.Word("# no resting orders").EndLine();
    }

    public void Flush() => line.Flush();

    private static char Verdict(in PackedReport report) => report.Reason == Reason.None ? 'A' : 'R';

    private void Order(in PackedReport report) =>
        line.Word(report.Side == Side.Buy ? 'B' : 'S').Word(report.Id).Word(report.Symbol).Word(report.Price)
            .Word(report.Open);

    private void Id(int account, ulong id) => _ = account == PackedReport.Hidden ? line.Word('-') : line.Word(id);

    private void Status(string verb, in PackedReport report)
    {
        line.Word(verb).Word(report.Symbol).Word(Verdict(report));
        if (report.Reason != Reason.None)
            line.Word(ReasonText.Of(report.Reason));
    }
}
