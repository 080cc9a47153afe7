using ActorExchange.Actors;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.History;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Settings;
using ActorExchange.Client;
using ActorExchange.Client.Sessions;
using ActorExchange.Host.Serving;
using ActorExchange.Host.Startup;
using ActorExchange.Persistence;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using Akka.Actor;
using Serilog;

namespace ActorExchange.Host.Export;

/// <summary>Gives a book as it was at some moment, by replaying stored data from the checkpoint before it.</summary>
internal sealed class PastBook(ActorSystem system, ExchangeSettings settings, Symbol symbol, long time) : IReportSink
{
    private readonly List<PackedReport> rows = [];
    private bool hasAssets;

    /// <summary>It changes nothing, so it works beside a running host.</summary>
    public static async Task<Ladder> AtAsync(HostFiles files, bool isCluster, string name, DateTimeOffset time)
    {
        var (settings, symbol) = (new ExchangeSettings(files.Config), Symbol.From(name));
        Logging.Start(files.Config);
        var system = Task.Run(() => LocalExchange.CreateSystem(files.Config));
        await using var store = await Store.OpenAsync(files.ReadOnlyStoreOptions(isCluster));

        // In a cluster, an instrument that had assets at the time was with the ledger.
        var book = new PastBook(await system, settings, symbol, time.UtcTicks);
        await book.ReadAsync(store.Journal(Partition.OfLedger));
        if (!book.hasAssets && Partition.Of(symbol, store.Options.Partitions) is not Partition.OfLedger and var own)
            await book.ReadAsync(store.Journal(own));

        var ladder = new Ladder(name);
        ladder.Apply(MarketRows.ToDepth(book.rows));
        if (book.rows is [.., { Kind: ReportKind.Traded } last])
            ladder.Apply(MarketRows.ToTrade(last));
        return ladder;
    }

    public void Publish(RoutedBatch batch)
    {
        if (batch.Sequenced.IsReplay)
            return;
        hasAssets = batch.Resolved.Rules.For(symbol).Funding is not null;
        rows.Clear();
        for (var reports = batch.ReadReports(); reports.TryRead(out var row);)
            rows.Add(row);
    }

    private async Task ReadAsync(SqlJournal journal)
    {
        Snapshot? start = null;
        try
        {
            // Past what is filed nobody knows which orders repeated an id, and only a snapshot can work that out.
            var head = (await Head.LoadAsync(journal.History, journal))?.Head ?? new Head();
            if (time >= head.Time && await journal.ChecksumAsync(head.Place.Entries + 1) is not null)
            {
                start = await journal.SnapshotOrNoneAsync(head.Place.Entries);
            }
            else if (await Checkpoints.LoadAsync(journal.History, time) is { } checkpoint)
            {
                var repeats = new RepeatedIds(journal.History, checkpoint.Position);
                await ReplayAsync(journal, checkpoint, repeats, until: Math.Min(time, head.Time));

                // A running host deletes a checkpoint before the repeats that go with it.
                if (await Checkpoints.PositionAsync(journal.History, time) >= checkpoint.Position)
                    return;
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            Log.Warning("Replaying the whole journal, since the quicker way has failed: {Cause:l}", error.Message);
        }
        await ReplayAsync(journal, start, repeats: null, time);
    }

    private async Task ReplayAsync(SqlJournal journal, Snapshot? start, RepeatedIds? repeats, long until)
    {
        var parts = new ExchangeParts(settings) { HasSessions = false, Sinks = [this] };
        await using var exchange = await PastExchange.StartAsync(system, parts, start);
        await exchange.PlayUntilAsync(journal, until, repeats);
        await exchange.AskAsync(
            new(QueryKind.GetDepth, symbol, Levels: int.MaxValue), new(QueryKind.GetTrades, symbol));
    }
}
