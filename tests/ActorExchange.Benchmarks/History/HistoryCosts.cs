using System.Diagnostics;
using ActorExchange.Actors.History;
using ActorExchange.Benchmarks.Hosts;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Persistence;
using ActorExchange.Protocol;

namespace ActorExchange.Benchmarks.History;

/// <summary>What the history costs, and how that grows, on the real program with SQLite.</summary>
internal static class HistoryCosts
{
    private const int Short = 1_000_000, Long = 10 * Short, LookUps = 300;

    public static void Run(string[] arguments)
    {
        var trial = Trial.Parse(arguments, "accounts", "rising-ids", "random-ids", "flood");
        (trial.Flow switch
        {
            "accounts" => AccountsAsync(trial),
            "flood" => FloodAsync(trial),
            _ =>
            GrowthAsync(trial)
        })
            .GetAwaiter().GetResult();
    }

    private static async Task AccountsAsync(Trial trial)
    {
        using var host = new ServedHost(trial);
        for (var account = 1; account <= 24; account++)
        {
            await using (var client =
                await ExchangeClient.ConnectAsync(host.Address, new() { Account = $"a{account}" }))
                await SendAsync(client, 500_000, number => new PlaceOrder((ulong)number, "A", Side.Buy, null, 1));
            if (account is 3 or 24)
                Console.WriteLine(
                    $"{account} accounts of 500,000 reports: {host.PeakBytes / 1e6:F0} MB of memory at the peak");
        }
        Console.WriteLine($"snapshots: {BytesOf(host, "snapshots") / 1e6:F2} MB");
    }

    // Two hosts at once, so that the times are taken in turn.
    private static async Task GrowthAsync(Trial trial)
    {
        var flow = new RemoteFlow(account: 0, trial.Flow == "random-ids", tick: 1, lot: 1);
        using ServedHost briefHost = new(trial), longHost = new(trial);
        await using var brief = await Past.MakeAsync(briefHost, flow, Short);
        await using var lengthy = await Past.MakeAsync(longHost, flow, Long);
        foreach (var (host, commands) in ((ServedHost, double)[])[(briefHost, Short), (longHost, Long)])
        {
            Console.WriteLine(
                $"{commands:N0} commands, bytes for each: journal {BytesOf(host, "journal") / commands:F1}, history"
                + $" {BytesOf(host, "history") / commands:F1},"
                + $" of which checkpoints {await CheckpointBytesAsync(host) / commands:F2}");
        }
        var random = new Random(1);
        Compare("an order by id", LookUps, past => past.History.GetOrderAsync(past.AnyId(random)));
        Compare("100 orders", LookUps / 10, past => past.History.GetOrdersAsync(new() { To = past.AnyTime(random) }));
        Compare("100 fills", LookUps, past => past.History.GetFillsAsync(new() { To = past.AnyTime(random) }));
        Compare("100 trades", LookUps, past => past.History.GetTradesAsync("S0", new() { To = past.AnyTime(random) }));
        Compare("a day's candle", LookUps, past => past.History.GetCandlesAsync("S0", TimeSpan.FromDays(1)));
        Compare("book --at", 3, past => BookAsync(trial, past.Host, past.AnyTime(random)));

        void Compare(string what, int count, Func<Past, Task> ask)
        {
            var times = Timing.Medians(5, () => Time(brief), () => Time(lengthy));
            Console.WriteLine(
                $"{what,-16}{times[0].TotalMilliseconds,9:F2} ms{times[1].TotalMilliseconds,9:F2} ms"
                + $"  x{times[1] / times[0]:F2}");

            TimeSpan Time(Past past) => Timing.Of(() =>
            {
                for (var i = 0; i < count; i++)
                    ask(past).GetAwaiter().GetResult();
            }) / count;
        }
    }

    private static async Task FloodAsync(Trial trial)
    {
        using var host = new ServedHost(trial);
        var flow = new RemoteFlow(account: 0, hasRandomIds: true, tick: 1, lot: 1);
        await using var past = await Past.MakeAsync(host, flow, 3 * Short);
        await using var trader = await ExchangeClient.ConnectAsync(host.Address, new() { Account = "trader" });
        var (rising, sent) = (new RemoteFlow(account: 1, hasRandomIds: false, tick: 1, lot: 1), 0L);
        var times = Timing.Medians(5, () => Trade(floods: 0), () => Trade(floods: 8));
        Console.WriteLine($"beside eight streams of look-ups of 1,000 orders, the rate is x{times[0] / times[1]:F2}");

        TimeSpan Trade(int floods)
        {
            using var stop = new CancellationTokenSource();
            var asking = Enumerable.Range(0, floods).Select(_ => Task.Run(async () =>
            {
                while (!stop.IsCancellationRequested)
                    await past.History.GetOrdersAsync(new() { Limit = 1000, To = past.AnyTime(Random.Shared) });
            })).ToArray();
            var time = Timing.Of(() => SendAsync(trader, 2 * Short, _ => rising[sent++]).GetAwaiter().GetResult());
            stop.Cancel();
            Task.WaitAll(asking);
            return time;
        }
    }

    private static async Task SendAsync(ExchangeClient client, int count, Func<long, Command> command)
    {
        for (var number = 0L; number < count; number++)
            await client.PostAsync(command(number));
        await client.FlushAsync();
    }

    private static async Task BookAsync(Trial trial, ServedHost host, DateTimeOffset time)
    {
        using var book = Process.Start(new ProcessStartInfo(trial.Program, $"book S0 --at {time:O} --data {host.Data}")
        {
            RedirectStandardOutput = true,
        })!;
        if (!(await book.StandardOutput.ReadToEndAsync()).StartsWith("book S0", StringComparison.Ordinal))
            throw new IOException("`exchange book --at` has failed");
    }

    private static long BytesOf(ServedHost host, string file) =>
        new DirectoryInfo(host.Data).GetFiles($"{file}.db*").Sum(part => part.Length);

    private static async Task<long> CheckpointBytesAsync(ServedHost host)
    {
        await using var store = await Store.OpenAsync(new() { Directory = host.Data, IsReadOnly = true });
        var pieces = KeyPrefix.Of(Shelf.CheckpointPieces).All;
        return (await store.Journal().History.ReadAsync(pieces, int.MaxValue)).Sum(piece => (long)piece.Value.Length);
    }

    private sealed record Past(
        ServedHost Host, ExchangeClient Client, RemoteFlow Flow, int Commands, DateTimeOffset From, DateTimeOffset To)
        : IAsyncDisposable
    {
        public ExchangeHistory History => Client.History;

        public static async Task<Past> MakeAsync(ServedHost host, RemoteFlow flow, int commands)
        {
            var client = await ExchangeClient.ConnectAsync(host.Address, new() { Account = "past" });
            await SendAsync(client, commands, number => flow[number]);
            var (first, last) = (await TimeAsync(0), await TimeAsync(commands - 5));
            return new(host, client, flow, commands, first, last);

            async Task<DateTimeOffset> TimeAsync(long number) =>
                (await client.History.GetOrderAsync(((PlaceOrder)flow[number]).Id))!.Order.Time;
        }

        public ulong AnyId(Random random) => ((PlaceOrder)Flow[5 * random.Next(Commands / 5)]).Id;

        public DateTimeOffset AnyTime(Random random) => From + ((To - From) * random.NextDouble());

        public ValueTask DisposeAsync() => Client.DisposeAsync();
    }
}
