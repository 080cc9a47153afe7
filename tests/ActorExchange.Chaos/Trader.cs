using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Chaos;

internal sealed record Pace(int Symbols, int MaxPauseMilliseconds);

/// <summary>
/// A real client that sends bursts of every kind of command, and keeps all that it sent and received.
/// </summary>
internal sealed class Trader
{
    private const int MaxBurst = 60, BurstsInFlight = 8;

    private readonly ExchangeClient client;
    private readonly Task sending, receiving;
    private volatile bool isFinishing;
    private volatile int burstsAnswered;

    private Trader(ExchangeClient client, int seed, Pace pace)
    {
        this.client = client;
        sending = Task.Run(() => SendAsync(seed, pace));
        receiving = Task.Run(ReceiveAsync);
    }

    public string Account => client.Account;

    public List<PackedCommand> Sent { get; } = [];

    public List<Report> Received { get; } = [];

    public static async Task<Trader> StartAsync(string address, int number, int seed, Pace pace) => new(
        await ExchangeClient.ConnectAsync(
            address, new() { Account = $"trader-{number}", ReportsAfter = 0, CancelOnDisconnect = number == 0 }),
        seed,
        pace);

    /// <summary>Waits for the answer to a command that has yet to be sent.</summary>
    public async Task ProgressAsync()
    {
        for (var goal = burstsAnswered + BurstsInFlight + 1; burstsAnswered < goal;)
            await await Task.WhenAny(Task.Delay(10), sending, receiving);
    }

    /// <summary>Cancels all its orders, after which no report can come for it, and logs out.</summary>
    public async Task FinishAsync()
    {
        isFinishing = true;
        await sending;
        await Submit("C *");
        await client.DisposeAsync();
        await receiving;
    }

    private async Task SendAsync(int seed, Pace pace)
    {
        var (random, unanswered) = (new Random(seed), new Queue<Task>());
        using var flow = FullFlow.Of(seed, pace.Symbols).GetEnumerator();
        while (!isFinishing)
        {
            var answer = Task.CompletedTask;
            for (var left = random.Next(MaxBurst); left >= 0 && flow.MoveNext(); left--)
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
        Sent.Add(command);
        return client.Session.SubmitAsync(command);
    }

    private async Task ReceiveAsync()
    {
        await foreach (var report in client.ReadReportsAsync())
            Received.Add(report);
    }
}
