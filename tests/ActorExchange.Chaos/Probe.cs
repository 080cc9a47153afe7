using System.Diagnostics;
using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Chaos;

/// <summary>
/// Keeps one journaled command under way in each partition, and notes the longest wait for an answer.
/// </summary>
internal sealed class Probe : IAsyncDisposable
{
    private readonly ExchangeClient client;
    private readonly double[] longest;
    private readonly long[] answers;
    private readonly Task probing;
    private volatile bool isStopping;

    private Probe(ExchangeClient client, int partitions)
    {
        (this.client, longest, answers) = (client, new double[partitions], new long[partitions]);
        probing = Task.WhenAll(
            Enumerable.Range(0, partitions).Select(partition => Task.Run(() => ProbeAsync(partition))));
    }

    public static async Task<Probe> StartAsync(string address, int partitions) =>
        new(await ExchangeClient.ConnectAsync(address, new() { Account = "probe" }), partitions);

    /// <summary>Each partition's node, by its cluster port, or 0 while it is not trading.</summary>
    public async Task<int[]> PlacesAsync() =>
    [
        .. from line in (await client.Session.StatusAsync()).Split("\n\n")[1].Split('\n')[1..^1]
           let words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
           select words[2] == "trading" ? System.Net.IPEndPoint.Parse(words[1]).Port : 0,
    ];

    /// <summary>
    /// Waits for new answers from every partition, then gives each one's longest pause so far, in seconds.
    /// </summary>
    public async Task<double[]> PausesAsync()
    {
        var goals = Array.ConvertAll(answers, count => count + 2);
        while (answers.Zip(goals).Any(pair => pair.First < pair.Second))
            await await Task.WhenAny(Task.Delay(20), probing).WaitAsync(CrashTest.Patience);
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
            longest[partition] = Math.Max(longest[partition], Stopwatch.GetElapsedTime(sent).TotalSeconds);
            answers[partition]++;
            await Task.Delay(200);
        }
    }
}
