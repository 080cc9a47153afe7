using ActorExchange.Persistence;
using ActorExchange.Protocol;

namespace ActorExchange.Chaos;

/// <summary>One run: traders work while the host or their connections are cut down, and then all is checked.</summary>
internal sealed class CrashTest(string program, int rounds, int seed, string? postgres, bool isProxied)
{
    /// <summary>It only turns a hang into a failure.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private const int TraderCount = 4, SymbolCount = 6;

    private readonly Random random = new(seed);
    private readonly List<Trader> traders = [];
    private Bank? bank;
    private int killsInStart, killsInSnapshot;

    public async Task<int> RunAsync()
    {
        await using var data = await ScratchData.CreateAsync(postgres, moreSettings: Bank.Settings);
        Console.WriteLine($"Seed {seed}, {TraderCount} clients, on {(postgres is null ? "SQLite" : "PostgreSQL")}");
        try
        {
            using var host = new HostProcess(program, data);
            var history = new HistoryCheck($"127.0.0.1:{host.Port}", SymbolCount);
            var faults = await TradeAsync(host, history);
            await using var store = await Store.OpenAsync(data.ReadOnly);
            var audit = await Audit.OfAsync(store, traders);
            var hashes = await Task.WhenAll(
                data.ExportAsync(program, "state-hash"), data.ExportAsync(program, "state-hash", "--full"));
            if (hashes[0] != hashes[1])
                audit.Problems.Add("the snapshot and the whole journal give different states");
            audit.Problems.AddRange(bank!.Problems(
                await data.ExportAsync(program, "ledger", "--format=jsonl"),
                await data.ExportAsync(program, "balances", "--format=jsonl")));

            audit.Problems.AddRange(await history.ProblemsAsync(host, data, traders));
            audit.Problems.ForEach(Console.WriteLine);
            Console.WriteLine($"{(audit.Problems.Count == 0 ? "PASS" : "FAIL")}: {faults}; {audit}, {bank}, {history}");
            return audit.Problems.Count == 0 ? 0 : 1;
        }
        catch (Exception error) when (error is ExchangeException or IOException or TimeoutException)
        {
            Console.WriteLine($"FAIL: {error.Message.ReplaceLineEndings(" ")}");
            return 1;
        }
    }

    private async Task<string> TradeAsync(HostProcess host, HistoryCheck history)
    {
        await host.StartAsync();
        using var proxy = isProxied ? new CuttingProxy(host.Port) : null;
        var address = $"127.0.0.1:{proxy?.Port ?? host.Port}";
        for (var number = 0; number < TraderCount; number++)
            traders.Add(await Trader.StartAsync(address, number, random.Next(), new Pace(SymbolCount, 10)));
        bank = await Bank.StartAsync(address, random.Next());
        using var stop = new CancellationTokenSource();
        var lookUps = Task.Run(() => history.LookUpAsync(stop.Token));

        for (var round = 0; round < rounds; round++)
        {
            await host.WhileAliveAsync(ProgressAsync());
            await Task.Delay(random.Next(500));
            if (proxy is null)
                round += await KillAndRestartAsync(host, mayKillTwice: round + 1 < rounds) - 1;
            else
                await host.WhileAliveAsync(proxy.CutAsync(afterBytes: random.Next(20_000)));
        }

        await host.WhileAliveAsync(ProgressAsync());
        await host.WhileAliveAsync(Task.WhenAll(traders.Select(trader => trader.FinishAsync())));
        await host.WhileAliveAsync(bank.FinishAsync());
        await stop.CancelAsync();
        await host.WhileAliveAsync(lookUps);
        host.Kill();
        return isProxied
            ? $"{rounds} cuts"
            : $"{rounds} kills ({killsInStart} while starting, {killsInSnapshot} left a snapshot unfinished)";
    }

    /// <summary>
    /// Returns the number of kills: one under load, and sometimes another during the recovery from it.
    /// </summary>
    private async Task<int> KillAndRestartAsync(HostProcess host, bool mayKillTwice)
    {
        if (random.Next(3) == 0)
        {
            await host.WhileAliveAsync(host.NextSnapshotAsync());
            await Task.Delay(random.Next(20));
        }
        host.Kill();
        killsInSnapshot += host.IsSavingSnapshot ? 1 : 0;

        var killsTwice = mayKillTwice && random.Next(3) == 0;
        if (killsTwice)
        {
            host.Launch();
            await host.WhileAliveAsync(Task.Delay(host.StartTime * (0.2 + (0.8 * random.NextDouble()))));
            host.Kill();
            killsInStart += host.WasReady ? 0 : 1;
        }
        await host.StartAsync();
        return killsTwice ? 2 : 1;
    }

    /// <summary>Waits until every trader has had new answers.</summary>
    private Task ProgressAsync() => Task.WhenAll(traders.Select(trader => trader.ProgressAsync()));
}
