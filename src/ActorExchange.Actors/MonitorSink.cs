using System.Diagnostics;
using ActorExchange.Actors.Access;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors;

/// <summary>Turns a pipeline's batches and gauges into plain readings for a monitor.</summary>
internal sealed class MonitorSink(IMonitor monitor) : IReportSink
{
    /// <summary>The same parts, with what it takes to measure the pipeline that is made of them.</summary>
    public static ExchangeParts Measure(ExchangeParts parts, IMonitor monitor)
    {
        var gauges = parts.Gauges;
        monitor.OnPipeline(() => gauges.IsRetired ? null
            : gauges.IsStandby ? default(PipelineLoad)
            : new PipelineLoad(gauges.CommandsInFlight, gauges.ConnectedSessions, gauges.OpenOrders));
        gauges.JournalWritten = monitor.OnJournalWritten;
        return parts with { Sinks = [.. parts.Sinks, new MonitorSink(monitor)] };
    }

    public void Publish(RoutedBatch batch)
    {
        if (batch.Sequenced.IsReplay)
            return;
        int answered = 0, timed = 0, traded = 0, rejected = 0;
        foreach (ref readonly var command in batch.Input.Commands)
        {
            answered += command.IsFromClient ? 1 : 0;
            timed += command.Kind.IsTimed() ? 1 : 0;
        }
        if (answered + timed == 0)
            return;
        for (var reports = batch.ReadReports(); reports.MoveNext();)
        {
            traded += (reports.Current.Traits & EventTraits.IsTrade) != 0 ? 1 : 0;
            rejected += reports.Current.Kind.IsRejection() ? 1 : 0;
        }
        monitor.OnBatch(answered, traded, rejected, Stopwatch.GetElapsedTime(batch.Sequenced.EnteredAt));
    }
}
