using System.Collections.Concurrent;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Text;

/// <summary>Prints every account's reports, and the answers to <c>P</c>, in the order of the commands.</summary>
internal sealed class AllReports(Stream output, RejectionNotes? notes = null) : IReportSink
{
    private readonly ReportText text = new(output);

    /// <summary>The names to print in a listing, by account number.</summary>
    public ConcurrentDictionary<int, string> Accounts { get; } = new();

    public void Publish(Batch batch)
    {
        var reports = new ReportRuns(batch.Reports.Span);
        for (var index = Step.Nobody; index < batch.Commands.Count; index++)
        {
            var run = reports.Of(index);
            if (index != Step.Nobody && batch.Commands[index].Kind == CommandKind.GetAllOrders)
            {
                text.WriteOrders(run, Accounts.GetValueOrDefault);
                continue;
            }
            foreach (ref readonly var report in run)
            {
                text.Write(report);
                notes?.Add(report);
            }
        }
        text.Flush();
        notes?.Flush();
    }
}
