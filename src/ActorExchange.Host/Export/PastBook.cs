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
using Serilog;

namespace ActorExchange.Host.Export;

/// <summary>Gives a book as it was at some moment, by replaying stored data from the checkpoint before it.</summary>
internal sealed class PastBook : IReportSink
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
        var book = new PastBook();
        foreach (var partition in ((int[])[Partition.OfLedger, Partition.Of(
            symbol, store.Options.Partitions)]).Distinct())
        {
            var journal = store.Journal(partition);
            var parts = new ExchangeParts(settings) { HasSessions = false, Sinks = [book = new PastBook()] };
            var checkpoint = await CheckpointAsync(journal, time);
            await using var exchange = await PastExchange.StartAsync(await system, parts, checkpoint);
            await exchange.AskAtAsync(
                journal, time.UtcTicks, new(QueryKind.GetDepth, symbol, Levels: int.MaxValue),
                new(QueryKind.GetTrades, symbol));
            if (book.hasAssets)
                break;
        }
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
        hasAssets = batch.Resolved.Rules.For(batch.Input.QueryAt(0).Symbol).Funding is not null;
        for (var reports = batch.ReadReports(); reports.TryRead(out var row);)
            rows.Add(row);
    }

    private static async Task<Snapshot?> CheckpointAsync(SqlJournal journal, DateTimeOffset time)
    {
        try
        {
            return await Head.LoadAsync(journal.History, journal) is null
                ? null
                : await Checkpoints.LoadAsync(journal.History, time.UtcTicks);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            Log.Warning("Replaying the whole journal, since the history is unusable: {Cause:l}", error.Message);
            return null;
        }
    }
}
