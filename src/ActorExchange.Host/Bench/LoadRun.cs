using System.Diagnostics;
using ActorExchange.Client;
using ActorExchange.Protocol;
using HdrHistogram;

namespace ActorExchange.Host.Bench;

/// <summary>One stretch of load through the public client, which it closes at the end.</summary>
internal sealed class LoadRun(ExchangeClient client, string[] symbols, TimeSpan duration)
{
    private readonly BenchFlow flow = new(symbols);
    private readonly long start = Stopwatch.GetTimestamp();
    private long answered, lastAnswer;

    public long Answered => Volatile.Read(ref answered);

    public double Rate => answered / Stopwatch.GetElapsedTime(start, lastAnswer).TotalSeconds;

    /// <summary>Stopwatch ticks from when each command was due, sent or not, so that a stall hides nothing.</summary>
    public LongHistogram Latencies { get; } = new(TimeStamp.Hours(1), 3);

    private bool HasTimeLeft => Stopwatch.GetElapsedTime(start) < duration;

    /// <summary>As fast as the client takes them.</summary>
    public Task PipelineAsync() => MeasureAsync(interval: 0, async () =>
    {
        for (var number = 0L; number % 1024 != 0 || HasTimeLeft; number++)
            await client.PostAsync(flow[number]);
    });

    public Task OfferAsync(int rate)
    {
        var interval = (double)Stopwatch.Frequency / rate;
        return MeasureAsync(interval, () => Task.Factory.StartNew(Offer, TaskCreationOptions.LongRunning));

        void Offer()
        {
            // A host that cannot keep up gets as long again, and its latencies show it.
            var total = rate * duration.TotalSeconds;
            for (var number = 0L; number < total && Stopwatch.GetElapsedTime(start) < 2 * duration; number++)
            {
                while (start + (number * interval) - Stopwatch.GetTimestamp() is > 0 and var early)
                    Thread.Sleep(early > Stopwatch.Frequency / 500 ? 1 : 0);
                client.PostAsync(flow[number]).AsTask().GetAwaiter().GetResult();
            }
        }
    }

    private async Task MeasureAsync(double interval, Func<Task> send)
    {
        var reading = Task.Run(() => ReadAsync(interval));
        await await Task.WhenAny(Task.Run(send), reading);
        await client.FlushAsync();
        await client.DisposeAsync();
        await reading;
    }

    private async Task ReadAsync(double interval)
    {
        await foreach (var report in client.ReadReportsAsync())
            Count(report, interval);
    }

    private void Count(Report report, double interval)
    {
        if (flow.Finished(report) is not (>= 0 and var number))
            return;
        (answered, lastAnswer) = (answered + 1, Stopwatch.GetTimestamp());
        if (interval > 0)
            Latencies.RecordValue(Math.Max(0, lastAnswer - start - (long)(number * interval)));
    }
}
