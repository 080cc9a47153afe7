using System.Collections.Concurrent;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Text;

/// <summary>Prints every account's reports, and the answers to queries, in the order of the commands.</summary>
internal sealed class AllReports(Stream output, RejectionNotes? notes = null) : IReportSink
{
    private readonly ReportText text = new(output);

    /// <summary>The names to print in a listing, by account number.</summary>
    public ConcurrentDictionary<int, string> Accounts { get; } = new();

    public void Publish(RoutedBatch batch)
    {
        var reports = batch.ReadReports();
        for (var index = Step.NoCommand; index < batch.Input.Count; index++)
        {
            var listed = index != Step.NoCommand && batch.Input.Commands[index].Kind == CommandKind.Query
                ? new List<PackedReport>()
                : null;
            while (reports.TryRead(out var report, index))
            {
                if (listed is null)
                    Write(report);
                else
                    listed.Add(report);
            }
            if (listed is not null && batch.Input.QueryAt(index).Holder is not null)
                text.WriteBalances(batch.Funds?.Balances[index] ?? [], batch.Sequenced.Time);
            else if (listed is not null)
                text.WriteOrders(listed, Accounts.GetValueOrDefault);
        }
        text.Flush();
        notes?.Flush();
    }

    private void Write(in PackedReport report)
    {
        text.Write(report);
        notes?.Add(report);
    }
}
