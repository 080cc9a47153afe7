using System.Diagnostics;
using System.Diagnostics.Metrics;
using ActorExchange.Actors;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;
using ActorExchange.Protocol.Packed;
using Microsoft.AspNetCore.Builder;
using OpenTelemetry;
using OpenTelemetry.Metrics;

namespace ActorExchange.Gateways.Http.Monitoring;

/// <summary>The readings of this process's pipelines. None has a label, so no user's input can add a series.</summary>
internal sealed class ExchangeMetrics : IReportSink, IDisposable
{
    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries =
            [25e-6, 50e-6, 100e-6, 250e-6, 500e-6, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
    };

    private readonly Meter meter = new("ActorExchange");
    private readonly MeterProvider provider;
    private readonly Histogram<double> latency, journal;
    private readonly Lock gate = new();
    private readonly List<Gauges> pipelines = [];
    private long commands, trades, rejections;

    public ExchangeMetrics()
    {
        // Meters are found by name, and a process may hold more than one gateway.
        provider = Sdk.CreateMeterProviderBuilder()
            .AddMeter(meter.Name)
            .AddView(instrument => instrument.Meter == meter ? null : MetricStreamConfiguration.Drop)
            .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0)
            .Build();
        meter.CreateObservableCounter("exchange.commands", () => commands, description: "Commands answered.");
        meter.CreateObservableCounter("exchange.trades", () => trades, description: "Trades made.");
        meter.CreateObservableCounter("exchange.rejections", () => rejections, description: "Commands rejected.");
        latency = meter.CreateHistogram(
            "exchange.batch.latency", "s", "From a batch's entry until its reports are ready.", advice: Seconds);
        journal = meter.CreateHistogram("exchange.journal.write", "s", "One write to the journal.", advice: Seconds);
        AddGauge("exchange.queue.depth", "Commands and queries in the pipeline.", gauges => gauges.CommandsInFlight);
        AddGauge("exchange.sessions", "Connected sessions.", gauges => gauges.ConnectedSessions);
        AddGauge("exchange.open_orders", "Resting and waiting orders.", gauges => gauges.OpenOrders);
    }

    /// <summary>The same parts, with what it takes to measure the pipeline that is made of them.</summary>
    public ExchangeParts Measure(ExchangeParts parts)
    {
        lock (gate)
            pipelines.Add(parts.Gauges);
        parts.Gauges.JournalWritten = time => journal.Record(time.TotalSeconds);
        return parts with { Sinks = [.. parts.Sinks, this] };
    }

    public void Publish(RoutedBatch batch)
    {
        if (batch.Sequenced.IsReplay)
            return;
        int answered = 0, traded = 0, rejected = 0;
        foreach (ref readonly var command in batch.Input.Commands)
            answered += command.IsFromClient || command.Kind == CommandKind.CancelOwn ? 1 : 0;
        if (answered == 0)
            return;
        for (var reports = batch.ReadReports(); reports.MoveNext();)
        {
            traded += (reports.Current.Traits & EventTraits.IsTrade) != 0 ? 1 : 0;
            rejected += ReportView.IsRejection(reports.Current.Kind) ? 1 : 0;
        }
        Interlocked.Add(ref commands, answered);
        Interlocked.Add(ref trades, traded);
        Interlocked.Add(ref rejections, rejected);
        latency.Record(Stopwatch.GetElapsedTime(batch.Sequenced.EnteredAt).TotalSeconds);
    }

    /// <summary>Answers Prometheus. Whoever may read market data may read these totals too.</summary>
    public RequestDelegate ScrapeEndpoint(IApplicationBuilder app, Entrance entrance)
    {
        var scrape = app.New()
            .UseOpenTelemetryPrometheusScrapingEndpoint(provider, predicate: _ => true, null, null, null)
            .Build();
        return context =>
        {
            entrance.AsReader(entrance.Caller(context.Request));
            return scrape(context);
        };
    }

    public void Dispose()
    {
        provider.Dispose();
        meter.Dispose();
    }

    private void AddGauge(string name, string description, Func<Gauges, long> read) =>
        meter.CreateObservableGauge(name, () => Sum(read), description: description);

    private long Sum(Func<Gauges, long> read)
    {
        lock (gate)
        {
            pipelines.RemoveAll(gauges => gauges.IsRetired);
            return pipelines.Sum(read);
        }
    }
}
