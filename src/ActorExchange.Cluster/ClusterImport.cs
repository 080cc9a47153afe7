using ActorExchange.Actors;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Settings;
using ActorExchange.Persistence;
using ActorExchange.Protocol;
using Akka.Actor;

namespace ActorExchange.Cluster;

/// <summary>
/// Copies a single host's history into an empty cluster database, and proves the copy by replaying it.
/// </summary>
internal static class ClusterImport
{
    public static async Task<(long Trades, long OpenOrders)> RunAsync(
        ActorSystem system, ExchangeSettings settings, Store source, Store target)
    {
        await target.Import.BeginAsync();
        var (splitter, before, after) = (new JournalSplitter(target), new Trades(), new Trades());
        var open = await ReplayAsync(new WithoutSnapshots(source.Journal()), [splitter, before]);
        await splitter.FinishAsync();

        var openAfter = 0L;
        for (var partition = 0; partition < target.Options.Partitions; partition++)
            openAfter += await ReplayAsync(target.Journal(partition), [after], saveSnapshot: true);

        // Closing the old sessions removes the orders of those that asked for it.
        open -= after.Disconnected - before.Disconnected;
        if ((before.Count, before.Digest, open) != (after.Count, after.Digest, openAfter))
        {
            throw new StoreException(
                target.Name,
                $"the copy differs: {after.Count} trades and {openAfter} open orders, not {before.Count} and {open}");
        }
        await target.Import.EndAsync();
        return (before.Count, open);

        async Task<long> ReplayAsync(IJournal journal, IReportSink[] sinks, bool saveSnapshot = false)
        {
            var parts = new ExchangeParts(settings) { Journal = journal, Sinks = sinks, IsReadOnly = true };
            await using var exchange = await Exchange.StartAsync(system, parts);
            if (saveSnapshot && await exchange.CaptureAsync() is { Position: > 0 } snapshot)
                await journal.SaveSnapshotAsync(snapshot);
            return parts.Gauges.OpenOrders;
        }
    }

    /// <summary>Counts trades, and digests them in a way that does not depend on their order.</summary>
    private sealed class Trades : IReportSink
    {
        public long Count { get; private set; }

        public long Disconnected { get; private set; }

        public long Digest { get; private set; }

        public void Publish(RoutedBatch batch)
        {
            for (var reports = batch.ReadReports(); reports.TryRead(out var trade);)
            {
                Disconnected += trade.Reason == Matching.Reason.Disconnect ? 1 : 0;
                if (trade.Kind != ReportKind.Traded)
                    continue;
                Count++;
                Digest += HashCode.Combine(
                    trade.Time, trade.Symbol, trade.Price, trade.Quantity, trade.Account, trade.Id,
                    trade.IncomingAccount, trade.IncomingId);
            }
        }
    }
}
