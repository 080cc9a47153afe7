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
            lines.End(line, Nanoseconds(report.Time));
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

    /// <summary>Writes the answer to <c>BALANCE</c>.</summary>
    public void WriteBalances(IEnumerable<Balance> balances, long time)
    {
        foreach (var balance in balances.Where(balance => balance.Available != 0 || balance.Held != 0))
        {
            var line = lines.Begin();
            line.Word("BALANCE");
            line.Word(balance.Asset);
            line.Word(Amount.From(balance.Available));
            line.Word(Amount.From(balance.Held));
            lines.End(line, Nanoseconds(time));
        }
    }

    public void Flush() => lines.Flush();

    private static void Describe(ref Line line, in PackedReport report)
    {
        switch (report.Kind)
        {
            case ReportKind.Rested:
                Begin(ref line, report.Side == Side.Buy ? 'B' : 'S', report.Id);
                line.Word(report.Symbol);
                if (report.Price.IsPresent)
                    line.Word(report.Price);
                else
                    line.Word("MKT");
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
            case ReportKind.AuctionStarted or ReportKind.AuctionRejected:
                Status(ref line, "AUCTION", report);
                break;
            case ReportKind.Uncrossed or ReportKind.UncrossRejected:
                Status(ref line, "UNCROSS", report);
                break;
            case var kind when kind.HasRef():
                line.Word(report.Kind <= ReportKind.DepositRejected ? "DEPOSIT" : "WITHDRAW");
                line.Word(report.Id);
                Outcome(ref line, report);
                break;
            case ReportKind.CreditSet or ReportKind.CreditRejected:
                line.Word("CREDIT");
                line.Word(report.Balance?.Account is { Length: > 0 } holder ? holder : "-");
                Outcome(ref line, report);
                break;
        }
    }

    private static ulong Nanoseconds(long time) => (ulong)Math.Max(0, time - DateTime.UnixEpoch.Ticks) * 100;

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
        Outcome(ref line, report);
    }

    private static void Outcome(ref Line line, in PackedReport report)
    {
        line.Word(Verdict(report));
        if (report.Reason != Reason.None)
            line.Word(ReasonText.Of(report.Reason));
    }
}
