using ActorExchange.Actors;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Settings;
using ActorExchange.Matching;
using ActorExchange.Persistence;
using ActorExchange.Protocol.Packed;
using Akka.Actor;
using Akka.Configuration;

namespace ActorExchange.Benchmarks.Durability;

/// <summary>Recovers the same number of open orders from SQLite, after a short history and after a long one.</summary>
internal static class RecoveryTime
{
    private const int OpenOrders = 1_000_000, ShortHistory = 2_000_000, LongHistory = 20_000_000;

    // Each history's one snapshot is this far from its end, so that both replay the same number of commands.
    private const int AfterSnapshot = 500_000;

    private static readonly Symbol[] Symbols = [.. Enumerable.Range(0, 16).Select(i => Symbol.From($"S{i}"))];

    private static readonly ExchangeParts Parts =
        new(new ExchangeSettings(ConfigurationFactory.ParseString($"exchange.snapshot-every = {int.MaxValue}")))
        {
            HasSessions = false,
        };

    public static void Run()
    {
        using var system = ActorSystem.Create("recovery", "akka.loglevel = OFF");
        var folder = Directory.CreateTempSubdirectory("recovery-");
        try
        {
            var (brief, lengthy) = (Path.Combine(folder.FullName, "short"), Path.Combine(folder.FullName, "long"));
            WriteHistoryAsync(system, brief, ShortHistory).Wait();
            WriteHistoryAsync(system, lengthy, LongHistory).Wait();

            var times = Timing.Medians(5, () => Time(brief, isFull: false), () => Time(lengthy, isFull: false));
            Console.WriteLine($"Recovery of {OpenOrders:N0} orders: a snapshot and {AfterSnapshot:N0} commands");
            Console.WriteLine($"  after {ShortHistory,10:N0} commands: {times[0].TotalMilliseconds,6:F0} ms");
            Console.WriteLine($"  after {LongHistory,10:N0} commands: {times[1].TotalMilliseconds,6:F0} ms");
            Console.WriteLine($"  long to short: {times[1] / times[0]:F2}");
            Console.WriteLine($"  long to short with no snapshot: {Time(lengthy, true) / Time(brief, true):F2}");
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        TimeSpan Time(string data, bool isFull) => Timing.Of(() => RecoverAsync(system, data, isFull).Wait());
    }

    private static async Task RecoverAsync(ActorSystem system, string data, bool isFull)
    {
        await using var store = await Store.OpenAsync(new() { Directory = data, IsReadOnly = true });
        IJournal journal = isFull ? new WithoutSnapshots(store.Journal()) : store.Journal();
        await using var exchange =
            await Exchange.StartAsync(system, Parts with { Journal = journal, IsReadOnly = true });
        if (exchange.Parts.Gauges.OpenOrders != OpenOrders)
            throw new InvalidOperationException($"{exchange.Parts.Gauges.OpenOrders} orders came back");
    }

    private static async Task WriteHistoryAsync(ActorSystem system, string data, int length)
    {
        await using var store = await Store.OpenAsync(new() { Directory = data });
        var journal = store.Journal();
        await using var exchange = await Exchange.StartAsync(system, Parts with { Journal = journal });
        var inlet = exchange.OpenInlet();
        await SendAsync(inlet, 0, length - AfterSnapshot);
        await journal.SaveSnapshotAsync(await exchange.CaptureAsync());
        await SendAsync(inlet, length - AfterSnapshot, length);
    }

    private static async Task SendAsync(Inlet inlet, int next, int end)
    {
        while (next < end)
        {
            var batch = await inlet.TakeAsync();
            while (batch.Room > 0 && next < end)
                batch.Add(CommandAt(next++));
            inlet.Send(batch);
        }
        await inlet.DrainAsync();
    }

    /// <summary>The books fill, and from then on the oldest order is cancelled and a new one placed, in turn.</summary>
    private static PackedCommand CommandAt(int index)
    {
        var (replaced, isCancel) = (Math.Max(0, index - OpenOrders) / 2, index >= OpenOrders && index % 2 == 0);
        var id = index < OpenOrders ? index : OpenOrders + replaced;
        return isCancel
            ? new PackedCommand { Kind = CommandKind.Cancel, Id = (ulong)replaced }
            : new PackedCommand
            {
                Kind = CommandKind.Place,
                Id = (ulong)id,
                Symbol = Symbols[id % Symbols.Length],
                Side = Side.Buy,
                Price = new Amount(1 + (id % 997)),
                Quantity = new Amount(10),
            };
    }
}
