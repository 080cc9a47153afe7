using System.Diagnostics;
using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Chaos.Clusters;

/// <summary>
/// Keeps one journaled command under way in each partition, and notes the longest wait for an answer.
/// </summary>
internal sealed class Probe : IAsyncDisposable
{
    private readonly ExchangeClient client;
    private readonly double[] longest;
    private readonly long[] answers, resumed;
    private readonly Task probing;
    private volatile bool isStopping;

    private Probe(ExchangeClient client, int partitions)
    {
        (this.client, longest, answers) = (client, new double[partitions], new long[partitions]);
        resumed = new long[partitions];
        probing = Task.WhenAll(
            Enumerable.Range(0, partitions).Select(partition => Task.Run(() => ProbeAsync(partition))));
    }

    public static async Task<Probe> StartAsync(Connect connect, int partitions) =>
        new(await connect(new() { Account = "probe" }), partitions);

    /// <summary>How long after a timestamp the last of the longest pauses ended.</summary>
    public TimeSpan ResumedAfter(long start) => Stopwatch.GetElapsedTime(start, Math.Max(start, resumed.Max()));

    /// <summary>
    /// Waits for new answers from every partition, then gives each one's longest pause so far, in seconds.
    /// </summary>
    public async Task<double[]> PausesAsync()
    {
        var goals = Array.ConvertAll(answers, count => count + 2);
        using var patience = new CancellationTokenSource(CrashTest.Patience);
        while (answers.Zip(goals).Any(pair => pair.First < pair.Second))
            await await Task.WhenAny(Task.Delay(20, patience.Token), probing);
        return [.. longest];
    }

    public async ValueTask DisposeAsync()
    {
        isStopping = true;
        await client.DisposeAsync();
        await probing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task ProbeAsync(int partition)
    {
        var symbol = Enumerable.Range(0, int.MaxValue).Select(number => $"PROBE{number}")
            .First(name => Partition.Of(Symbol.From(name), longest.Length) == partition);
        while (!isStopping)
        {
            var sent = Stopwatch.GetTimestamp();
            await client.SubmitAsync(new CancelAllOrders(symbol));
            if (Stopwatch.GetElapsedTime(sent).TotalSeconds is var pause && pause > longest[partition])
                (longest[partition], resumed[partition]) = (pause, Stopwatch.GetTimestamp());
            answers[partition]++;
            await Task.Delay(100);
        }
    }
}
