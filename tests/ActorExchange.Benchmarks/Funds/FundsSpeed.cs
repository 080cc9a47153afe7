using System.Diagnostics;
using ActorExchange.Actors;
using ActorExchange.Benchmarks.Hosts;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using Akka.Actor;

namespace ActorExchange.Benchmarks.Funds;

/// <summary>What balances cost, on an exchange in memory whose clients are in this process.</summary>
internal static class FundsSpeed
{
    private const int Rounds = 3, InFlight = 64_000;

    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(1.5);

    private static readonly string Funded = "assets { USD.decimals = 2, GOLD.decimals = 4 }\n" + string.Concat(
        RemoteFlow.Symbols.Select(
            symbol => $"instruments.{symbol} {{ base = GOLD, quote = USD, maker-fee = 0.001, taker-fee = 0.002 }}\n"));

    public static void Run()
    {
        Compare(
            ("1,000 accounts without assets", () => RateAsync("", 1000)),
            ("with assets", () => RateAsync(Funded, 1000)));
        Compare(
            ("8 funded accounts", () => RateAsync(Funded, 8)),
            ("beside a flood of limit orders that nothing pays for", () => RateAsync(Funded, 8, flooding: 10_000)),
            ("beside a flood of market buys that a cent pays for", () => RateAsync(Funded, 8, flooding: 0)));
        foreach (var assets in (int[])[1, 100])
            Console.WriteLine($"{BytesAsync(assets).Result} bytes for each of 100,000 balances, with {assets} assets");
    }

    private static void Compare(params (string Name, Func<Task<double>> Rate)[] cases)
    {
        cases[^1].Rate().Wait();
        var runs = Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(cases, one => one.Rate().Result)).ToList();
        double Median(int index) => runs.Select(run => run[index]).Order().ElementAt(Rounds / 2);
        foreach (var (index, one) in cases.Index())
            Console.WriteLine($"{Median(index),10:F0}/s  x{Median(index) / Median(0):F2}  {one.Name}");
    }

    private static ActorSystem SystemWith(string settings) =>
        ActorSystem.Create("funds", $"akka {{ loglevel = OFF, stdout-loglevel = OFF }}\nexchange {{\n{settings}\n}}");

    /// <param name="settings">The exchange's.</param>
    /// <param name="accounts">How many trade. Their commands are what is counted.</param>
    /// <param name="flooding">The limit of one more account's flood, or 0 for market orders.</param>
    private static async Task<double> RateAsync(string settings, int accounts, decimal? flooding = null)
    {
        GC.Collect();
        using var system = SystemWith(settings);
        await using var exchange = await Exchange.StartAsync(system);
        var clients = await Task.WhenAll(Enumerable.Range(0, accounts + 1).Select(
            number => exchange.ConnectAsync(new() { Account = $"{number}" })));
        for (var number = 0; number <= accounts; number++)
        {
            var amount = number < accounts ? 10_000_000_000 : 1.01m;
            await clients[0].PostAsync(new Deposit(2 * (ulong)number, $"{number}", "USD", amount));
            await clients[0].PostAsync(new Deposit((2 * (ulong)number) + 1, $"{number}", "GOLD", amount));
        }
        await clients[0].FlushAsync();

        var (start, counted) = (Stopwatch.GetTimestamp(), 0L);
        bool IsOver() => Stopwatch.GetElapsedTime(start) > Duration;
        var flood = Task.Run(() => flooding is { } price ? FloodAsync(clients[^1], price, IsOver) : Task.CompletedTask);
        await Task.WhenAll(clients[..^1].Select((client, number) => Task.Run(async () =>
        {
            var (flow, sent) = (new RemoteFlow(number, hasRandomIds: false, 1, 1), 0L);
            for (var step = InFlight / accounts; !IsOver(); Interlocked.Add(ref counted, step))
            {
                for (var end = sent + step; sent < end; sent++)
                    await client.PostAsync(flow[sent]);
                await client.FlushAsync();
            }
        })));
        var rate = counted / Stopwatch.GetElapsedTime(start).TotalSeconds;
        await flood;
        if (settings.Length > 0 && await clients[0].GetBalancesAsync("fees") is not [_, _])
            throw new IOException("no funded trade was made");
        await Task.WhenAll(clients.Select(client => client.DisposeAsync().AsTask()));
        return rate;
    }

    // Its resting order could trade at any time, so the ledger cannot refuse the rest without looking.
    private static async Task FloodAsync(ExchangeClient client, decimal price, Func<bool> isOver)
    {
        await client.PostAsync(new PlaceOrder(0, RemoteFlow.Symbols[0], Side.Buy, 1, 1));
        for (var id = 1UL; id % 256 != 0 || !isOver(); id++)
            await client.PostAsync(new PlaceOrder(id, RemoteFlow.Symbols[0], Side.Buy, price > 0 ? price : null, 1));
    }

    private static async Task<long> BytesAsync(int assets)
    {
        const int Accounts = 100_000;
        var listing = string.Concat(Enumerable.Range(0, assets).Select(asset => $"assets.A{asset}.decimals = 2\n"));
        using var system = SystemWith(listing + "sessions.catch-up-reports = 1");
        await using var exchange = await Exchange.StartAsync(system);
        var before = await CreditAsync(_ => 0);
        return (await CreditAsync(number => number) - before) / Accounts;

        async Task<long> CreditAsync(Func<int, int> holder)
        {
            await using (var client = await exchange.ConnectAsync())
            {
                for (var number = 0; number < Accounts; number++)
                    await client.PostAsync(new SetCredit($"holder-{holder(number)}", $"A{number % assets}", 1));
            }
            return GC.GetTotalMemory(forceFullCollection: true);
        }
    }
}
