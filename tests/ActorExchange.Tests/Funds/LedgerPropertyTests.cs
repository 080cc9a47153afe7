using ActorExchange.Actors;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.History;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Funds;

public sealed class LedgerPropertyTests : ExchangeTest
{
    private const int Stretches = 3, CommandsPerStretch = 900;

    private readonly NaiveVenue venue = new();
    private readonly Recorder recorder = new();

    // Ahead of any real clock, so that only the batches make orders expire.
    private long now = new DateTime(2200, 1, 1).Ticks;

    public static IEnumerable<object[]> Seeds => Enumerable.Range(1, 20).Select(seed => (object[])[seed, seed > 12]);

    private static IEnumerable<Directive> Logins =>
        NaiveVenue.Accounts.Select((name, id) => new SessionOpened(id, name, CancelOnDisconnect: false));

    // Each stretch is a new exchange that starts from the last one's snapshot.
    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task However_it_is_batched_the_exchange_answers_as_a_sequential_ledger_does(int seed, bool isAmended)
    {
        var random = new Random(seed);
        var (flow, parts) = (new FundedFlow(random, venue), Parts(NaiveVenue.Settings) with { Sinks = [recorder] });
        var changes = new OperatorFlow(random, venue, parts.Settings.Rules);
        Snapshot? snapshot = null;
        for (var stretch = 0; stretch < Stretches; stretch++)
        {
            await using var exchange = await Exchange.StartAsync(Sys, parts with { Journal = new Resumed(snapshot) });
            var inlet = exchange.OpenInlet();
            for (var sent = 0; sent < CommandsPerStretch;)
            {
                var batch = await inlet.TakeAsync();
                if (stretch + sent == 0)
                    batch.Directives.AddRange(Logins);
                sent += Fill(batch, flow, count: 1 + random.Next(random.Next(3) == 0 ? 3 : 80));
                inlet.Send(batch);
                if (isAmended && random.Next(2) == 0)
                    await AmendAsync(inlet, changes);
            }
            await inlet.DrainAsync().Soon();
            Assert.Equal(venue.Lines, recorder.Lines);
            snapshot = await exchange.CaptureAsync().Soon();
            Assert.Empty(Audit.Faults(PartitionState.Load(snapshot.State)));
        }

        Assert.InRange(recorder.Waits, 100, int.MaxValue);
        Assert.InRange(venue.AuctionTrades, 1, int.MaxValue);
        string[] kinds = ["Traded", "Rejected .* Funds", "ModifyRejected .* Funds", "Removed .* Expired"];
        foreach (var kind in isAmended ? ["Traded", "Funds", "OpenOrders", "Suspended", "Delisted"] : kinds)
            Assert.Contains(venue.Lines, line => System.Text.RegularExpressions.Regex.IsMatch(line, kind));
    }

    private async Task AmendAsync(Inlet inlet, OperatorFlow changes)
    {
        venue.AdvanceTo(now += 100_000);
        foreach (var amended in changes.Next())
        {
            var batch = await inlet.TakeAsync();
            batch.ReplayTime = now;
            batch.Directives.Add(amended);
            inlet.Send(batch);
        }
    }

    private int Fill(CommandBatch batch, FundedFlow flow, int count)
    {
        venue.AdvanceTo((batch.ReplayTime = now += 100_000).Value);
        for (var left = count; left > 0; left--)
        {
            var command = flow.Next(now);
            batch.Add(command);
            venue.Run(command);
            foreach (var (index, name) in NaiveVenue.Accounts.Index())
            {
                batch.Add(default(Sender), new Query(QueryKind.GetBalances, default, Holder: name));
                venue.Describe(index + 1);
            }
        }
        return count;
    }

    private sealed class Recorder : IReportSink
    {
        public List<string> Lines { get; } = [];

        public int Waits { get; private set; }

        public void Publish(RoutedBatch batch)
        {
            Waits += batch.Funds!.Waits.Count;
            var reports = batch.ReadReports();
            for (var index = Step.NoCommand; index < batch.Input.Count; index++)
            {
                while (reports.TryRead(out var report, index))
                    Lines.Add(NaiveVenue.Describe(report));
                foreach (var (asset, available, held, credit) in batch.Funds.Balances.GetValueOrDefault(index, []))
                    Lines.Add(NaiveVenue.Line("Balance", asset, available, held, credit));
            }
        }
    }

    /// <summary>A journal that holds only a snapshot.</summary>
    private sealed class Resumed(Snapshot? snapshot) : IJournal
    {
        public IHistoryStore History { get; } = new MemoryHistory(maxBytes: 1 << 20);

        public Task<ulong?> ChecksumAsync(long position) => Task.FromResult<ulong?>(0);

        public Task<Snapshot?> LoadSnapshotAsync(long upTo = long.MaxValue) => Task.FromResult(snapshot);

        public IAsyncEnumerable<byte[]> ReadAsync(long after) => AsyncEnumerable.Empty<byte[]>();

        public Task AppendAsync(long position, ReadOnlyMemory<byte> entry) => Task.CompletedTask;

        public Task SaveSnapshotAsync(Snapshot snapshot) => Task.CompletedTask;
    }
}
