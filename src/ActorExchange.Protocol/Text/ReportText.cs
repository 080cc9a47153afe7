using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Text;

/// <summary>Writes the text form of reports.</summary>
internal sealed class ReportText(Stream output)
{
    private readonly LineWriter lines = new(output);

    /// <summary>Writes a report with its time in nanoseconds since 1970, if its kind has a line.</summary>
    public void Write(in PackedReport report)
    {
        var line = lines.Begin();
        Describe(ref line, report);
        if (!line.IsEmpty)
            lines.End(line, (ulong)(report.Time - DateTime.UnixEpoch.Ticks) * 100);
    }

    /// <summary>Writes the answer to <c>P</c>. Its lines are comments, so they can be fed back as input.</summary>
    public void WriteOrders(IEnumerable<PackedReport> orders, Func<int, string?>? accountOf = null)
    {
        var any = false;
        foreach (var order in orders.Where(order => order.Kind == ReportKind.Rested))
        {
            any = true;
            var line = lines.Begin();
            line.Word('#');
            Describe(ref line, order);
            if (accountOf?.Invoke(order.Account) is { } account)
                line.Word("@" + account);
            lines.End(line);
        }
        if (any)
            return;
        var none = lines.Begin();
        none.Word("# no resting orders");
        lines.End(none);
    }

    public void Flush() => lines.Flush();

    private static void Describe(ref Line line, in PackedReport report)
    {
        switch (report.Kind)
        {
            case ReportKind.Rested:
                Begin(ref line, report.Side == Side.Buy ? 'B' : 'S', report.Id);
                line.Word(report.Symbol);
                line.Word(report.Price);
                line.Word(report.Open);
                break;
            case ReportKind.Traded:
                line.Word('E');
                line.IdOrDash(report.Id, report.Account != PackedReport.Hidden);
                line.IdOrDash(report.IncomingId, report.IncomingAccount != PackedReport.Hidden);
                line.Word((ulong)report.ExecutionId);
                line.Word(report.Price);
                line.Word(report.Quantity);
                break;
            case ReportKind.Cancelled or ReportKind.CancelRejected:
                Begin(ref line, 'X', report.Id);
                line.Word(Verdict(report));
                break;
            case ReportKind.Modified or ReportKind.ModifyRejected:
                Begin(ref line, 'M', report.Id);
                line.Word(Verdict(report));
                break;
            case ReportKind.Waiting or ReportKind.Triggered:
                Begin(ref line, report.Kind == ReportKind.Waiting ? 'W' : 'T', report.Id);
                break;
            case ReportKind.Removed:
                Begin(ref line, 'K', report.Id);
                line.Word(report.Quantity);
                line.Word(ReasonText.Of(report.Reason));
                break;
            case ReportKind.Rejected:
                Begin(ref line, 'R', report.Id);
                line.Word(ReasonText.Of(report.Reason));
                break;
            case ReportKind.Halted or ReportKind.HaltRejected:
                Status(ref line, "HALT", report);
                break;
            case ReportKind.Resumed or ReportKind.ResumeRejected:
                Status(ref line, "RESUME", report);
                break;
        }
    }

    private static char Verdict(in PackedReport report) => report.Reason == Reason.None ? 'A' : 'R';

    private static void Begin(ref Line line, char letter, ulong id)
    {
        line.Word(letter);
        line.Word(id);
    }

    private static void Status(ref Line line, string verb, in PackedReport report)
    {
        line.Word(verb);
        line.Word(report.Symbol);
        line.Word(Verdict(report));
        if (report.Reason != Reason.None)
            line.Word(ReasonText.Of(report.Reason));
    }
}
