using System.Text;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Host.Text;

/// <summary>A line for each rejection, with its explanation, kept apart from the reports that programs read.</summary>
internal sealed class RejectionNotes(TextWriter output)
{
    private readonly StringBuilder lines = new();

    public void Add(in PackedReport packed)
    {
        if (packed.Reason == Matching.Reason.None || packed.Unpack("", 0) is not { Explanation: { } cause } report)
            return;
        var command = report.Kind switch
        {
            ReportKind.Rejected => $"order {report.OrderId}",
            ReportKind.CancelRejected => $"cancel of order {report.OrderId}",
            ReportKind.ModifyRejected => $"modify of order {report.OrderId}",
            ReportKind.HaltRejected => "halt",
            ReportKind.AuctionRejected => "auction",
            ReportKind.UncrossRejected => "uncross",
            ReportKind.DepositRejected => $"deposit {report.OrderId}",
            ReportKind.WithdrawalRejected => $"withdrawal {report.OrderId}",
            ReportKind.CreditRejected => "credit",
            _ => "resume",
        };
        lines.Append(command).Append(" rejected: ").Append(cause).Append('\n');
    }

    /// <summary>Call it after the reports are flushed, so that a terminal shows each note below its report.</summary>
    public void Flush()
    {
        if (lines.Length > 0)
            output.Write(lines.ToString());
        lines.Clear();
    }
}
