using ActorExchange.Client;

namespace ActorExchange.Chaos.Simulation;

/// <summary>A round's workload: traders and a bank that stay throughout, and visitors that come and go.</summary>
internal sealed class Clients(Site site, Verdict verdict)
{
    private const int Regulars = 3;

    private readonly Pace pace = new(Symbols: 4, MaxPauseMilliseconds: 20, MaxBurst: 12) { Clock = site.Clock };
    private readonly List<Line> lines = [];
    private readonly List<Trader> traders = [];
    private Trader? visitor;
    private Bank? bank;

    /// <summary>Of those that stay.</summary>
    public IReadOnlyList<Line> Lines => lines;

    public Bank Bank => bank!;

    public IReadOnlyList<RecordedClient> All => [.. traders, .. bank?.Clients ?? []];

    public Task Ended => Task.WhenAll(traders.Select(trader => trader.Ended).Append(bank?.Ended ?? Task.CompletedTask));

    public async Task StartAsync(Random random)
    {
        for (var number = 0; number < Regulars; number++)
            traders.Add(await Trader.StartAsync(Stay, number, random.Next(), pace));
        bank = await Bank.StartAsync(Stay, random.Next());

        Task<ExchangeClient> Stay(ExchangeClientOptions options)
        {
            lines.Add(new Line(site, verdict, random.Next()));
            return ExchangeClient.ConnectAsync(lines[^1], options, default);
        }
    }

    /// <summary>Logs in on a line that no fault of links picks.</summary>
    public Task<ExchangeClient> VisitAsync(ExchangeClientOptions options) =>
        ExchangeClient.ConnectAsync(new Line(site, verdict, seed: 0), options, default);

    public async Task AddVisitorAsync(int seed) =>
        traders.Add(visitor = await Trader.StartAsync(VisitAsync, traders.Count, seed, pace));

    /// <summary>Closes some connections, at least one, and waits until their clients have dialled again.</summary>
    public async Task RedialAsync(Random random)
    {
        var chosen = random.GetItems<Line>([.. lines], lines.Count).Select(line => (Line: line, line.Wire)).ToList();
        chosen.ForEach(old => old.Wire!.Close());
        while (chosen.Exists(old => old.Line.Wire == old.Wire))
            await verdict.WatchAsync(Task.Delay(10));
    }

    /// <summary>Waits until each has had new answers.</summary>
    public Task ProgressAsync() => verdict.WatchAsync(
        traders.Take(Regulars).Select(trader => trader.ProgressAsync()).Append(Bank.ProgressAsync()));

    public Task SeeVisitorOutAsync()
    {
        (var leaving, visitor) = (visitor, null);
        return leaving?.FinishAsync() ?? Task.CompletedTask;
    }

    public Task FinishAsync() =>
        verdict.WatchAsync(traders.Take(Regulars).Select(trader => trader.FinishAsync()).Append(Bank.FinishAsync()));
}
