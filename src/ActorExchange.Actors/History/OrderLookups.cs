using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.History;

namespace ActorExchange.Actors.History;

/// <summary>Finds an account's orders, and works out the state of each from its reports.</summary>
internal sealed class OrderLookups(Reading reading, Head head, int account, long cutoff)
{
    private readonly SeriesReader placed = new(reading, KeyPrefix.Of(Shelf.Orders, account));
    private readonly StoredReports reports = new(reading, account, () => cutoff);

    // The page last read of each run. The orders of a list often share them.
    private readonly Dictionary<IndexRun, StructList<IndexEntry>> pages = [];

    public async Task<LookupAnswer> FindAsync(ulong id, Lookup fills)
    {
        var (kept, order) = (new Queue<HistoryRow>(), (OrderProgress?)null);
        var hasMore = false;
        await foreach (var sequence in ReportsOfAsync(id, since: cutoff).ConfigureAwait(false))
        {
            order ??= await PlacedAsync(id, sequence).ConfigureAwait(false);
            if (order is null)
                break;
            var record = await reports.AtAsync(sequence).ConfigureAwait(false);
            var report = ReportCodec.Read(record.Span);
            order.Apply(report);
            if (report.Kind == ReportKind.Traded && sequence < fills.Before
                && report.Time >= fills.From && report.Time < fills.To)
                kept.Enqueue(new(sequence, report.Time, record.ToArray()));
            hasMore |= kept.Count > fills.Limit && kept.TryDequeue(out _);
            if (order.IsFinished)
                break;
        }
        return new([.. kept.Reverse()], hasMore) { Order = order?.ToBytes() ?? default };
    }

    public async IAsyncEnumerable<HistoryRow> ReadBackAsync(Lookup lookup)
    {
        await foreach (var row in placed.ReadBackAsync(lookup).ConfigureAwait(false))
        {
            var order = new OrderProgress(row);
            await foreach (var sequence in ReportsOfAsync(order.Id, since: row.Time).ConfigureAwait(false))
            {
                order.Apply(ReportCodec.Read((await reports.AtAsync(sequence).ConfigureAwait(false)).Span));
                if (order.IsFinished)
                    break;
            }

            // If not, it was filed after this look-up began.
            if (order.HasReports)
                yield return row with { Bytes = order.ToBytes() };
        }
    }

    // An order's first report is part of its own answer, so no other order is placed in between.
    private async Task<OrderProgress?> PlacedAsync(ulong id, long firstReport)
    {
        var rows = placed.ReadBackAsync(new Lookup(cutoff, To: long.MaxValue, Before: firstReport + 1, Limit: 1));
        return await rows.Select(row => new OrderProgress(row)).FirstOrDefaultAsync().ConfigureAwait(false) is { } order
            && order.Id == id ? order : null;
    }

    private async IAsyncEnumerable<long> ReportsOfAsync(ulong id, long since)
    {
        var wanted = new IndexEntry(account, id, Sequence: 0);
        foreach (var run in head.Runs.Where(run => run.LastTime >= since))
        {
            if (!pages.TryGetValue(run, out var page))
                pages[run] = page = new();
            var isAtHand = page.Count > 0 && page[0].IsBefore(wanted) && !page[page.Count - 1].IsBefore(wanted);
            for (var next = wanted; isAtHand || await ReadPageAsync(run, next, page).ConfigureAwait(false);)
            {
                for (var at = 0; at < page.Count && !wanted.IsBefore(page[at]); at++)
                {
                    if (!page[at].IsBefore(wanted))
                        yield return page[at].Sequence;
                }
                var last = page[page.Count - 1];
                if (wanted.IsBefore(last))
                    break;
                (next, isAtHand) = (last with { Sequence = last.Sequence + 1 }, false);
            }
        }
    }

    private async Task<bool> ReadPageAsync(IndexRun run, IndexEntry from, StructList<IndexEntry> page)
    {
        if (await reading.ReadAsync(run.From(from), most: 1).ConfigureAwait(false) is not [var row])
            return false;
        IndexPages.Read(row.Value.Span, page);
        return true;
    }
}
