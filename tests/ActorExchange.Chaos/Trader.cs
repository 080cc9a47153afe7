using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;
using ActorExchange.Tests;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Chaos;

internal sealed record Pace(int Symbols, int MaxPauseMilliseconds, int MaxBurst = 60)
{
    /// <summary>What orders' expiries are counted from.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Whether to send only what release 0.1.0 understands.</summary>
    public bool IsForFirstRelease { get; init; }
}

/// <summary>A client that sends bursts of every kind of command.</summary>
internal sealed class Trader : RecordedClient
{
    private const int BurstsInFlight = 8;

    private readonly Task sending;
    private volatile bool isFinishing;
    private volatile int burstsAnswered;

    private Trader(ExchangeClient client, int seed, Pace pace)
        : base(client) => sending = Task.Run(() => SendAsync(seed, pace));

    /// <summary>Completes when its lists no longer change.</summary>
    public Task Ended => Task.WhenAll(sending, Receiving);

    public static Task<Trader> StartAsync(string address, int number, int seed, Pace pace) =>
        StartAsync(options => ExchangeClient.ConnectAsync(address, options), number, seed, pace);

    public static async Task<Trader> StartAsync(Connect connect, int number, int seed, Pace pace) => new(
        await connect(new() { Account = $"trader-{number}", ReportsAfter = 0, CancelOnDisconnect = number == 0 }),
        seed,
        pace);

    /// <summary>Waits for the answer to a command that has yet to be sent.</summary>
    public async Task ProgressAsync()
    {
        for (var goal = burstsAnswered + BurstsInFlight + 1; burstsAnswered < goal;)
            await await Task.WhenAny(Task.Delay(10), sending, Receiving);
    }

    /// <summary>Cancels all its orders, after which no report can come for it, and logs out.</summary>
    public async Task FinishAsync()
    {
        isFinishing = true;
        await sending;
        await Submit("C *");
        await LogOutAsync();
    }

    private async Task SendAsync(int seed, Pace pace)
    {
        var (random, unanswered) = (new Random(seed), new Queue<Task>());
        var lines =
            pace.IsForFirstRelease ? new OrderFlow(seed, pace.Symbols) : FullFlow.Of(seed, pace.Symbols, pace.Clock);
        using var flow = lines.GetEnumerator();
        while (!isFinishing)
        {
            var answer = Task.CompletedTask;
            for (var left = random.Next(pace.MaxBurst); left >= 0 && flow.MoveNext(); left--)
                answer = Submit(flow.Current);
            unanswered.Enqueue(answer);
            if (unanswered.Count == BurstsInFlight)
            {
                await unanswered.Dequeue();
                burstsAnswered++;
            }

            // Enough to keep a write under way, and little enough that a long run's reports fit in memory.
            await Task.Delay(random.Next(pace.MaxPauseMilliseconds));
        }
    }

    private Task<IReadOnlyList<Report>> Submit(string line)
    {
        CommandText.Parse(line, out _, out var command);
        return SubmitAsync(command);
    }
}
