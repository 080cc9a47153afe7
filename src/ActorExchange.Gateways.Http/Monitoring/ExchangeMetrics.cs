using System.Diagnostics.Metrics;
using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Http.Guards;
using Microsoft.AspNetCore.Builder;
using OpenTelemetry;
using OpenTelemetry.Metrics;

namespace ActorExchange.Gateways.Http.Monitoring;

/// <summary>The readings of this process's pipelines. None has a label, so no user's input can add a series.</summary>
internal sealed class ExchangeMetrics : IMonitor, IDisposable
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
    private readonly List<Func<PipelineLoad?>> pipelines = [];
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
        AddGauge("exchange.queue.depth", "Commands and queries in the pipeline.", load => load.CommandsInFlight);
        AddGauge("exchange.sessions", "Connected sessions.", load => load.ConnectedSessions);
        AddGauge("exchange.open_orders", "Resting and waiting orders.", load => load.OpenOrders);
    }

    public void OnPipeline(Func<PipelineLoad?> readLoad)
    {
        lock (gate)
            pipelines.Add(readLoad);
    }

    public void OnJournalWritten(TimeSpan time) => journal.Record(time.TotalSeconds);

    public void OnBatch(int commands, int trades, int rejections, TimeSpan latency)
    {
        Interlocked.Add(ref this.commands, commands);
        Interlocked.Add(ref this.trades, trades);
        Interlocked.Add(ref this.rejections, rejections);
        if (commands > 0)
            this.latency.Record(latency.TotalSeconds);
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

    private void AddGauge(string name, string description, Func<PipelineLoad, long> read) =>
        meter.CreateObservableGauge(name, () => Sum(read), description: description);

    private long Sum(Func<PipelineLoad, long> read)
    {
        lock (gate)
        {
            pipelines.RemoveAll(readLoad => readLoad() is null);
            return pipelines.Sum(readLoad => read(readLoad().GetValueOrDefault()));
        }
    }
}
