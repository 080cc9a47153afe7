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
        var (kept, hasMore) = (new Queue<HistoryRow>(), false);
        var first = await EntriesAsync(id, since: cutoff).FirstOrDefaultAsync();
        if (first == default || await PlacedAsync(id, first.Sequence) is not { } order)
            return new([], HasMore: false);
        await FollowAsync(order, fill =>
        {
            if (fill.Number < fills.Before && fill.Time >= fills.From && fill.Time < fills.To)
                kept.Enqueue(fill with { Bytes = fill.Bytes.ToArray() });
            hasMore |= kept.Count > fills.Limit && kept.TryDequeue(out _);
        });
        return new([.. kept.Reverse()], hasMore) { Order = order.ToBytes() };
    }

    public async IAsyncEnumerable<HistoryRow> ReadBackAsync(Lookup lookup)
    {
        await foreach (var row in placed.ReadBackAsync(lookup))
        {
            var order = await OrderOfAsync(row);
            await FollowAsync(order, onFill: null);

            // If not, it was filed after this look-up began.
            if (order.HasReports)
                yield return row with { Bytes = order.ToBytes() };
        }
    }

    private async Task FollowAsync(OrderProgress order, Action<HistoryRow>? onFill)
    {
        var lastRoutine = 0L;
        await foreach (var entry in EntriesAsync(order.Id, since: order.Time))
        {
            if (entry.IsRoutine)
                lastRoutine = entry.Sequence;
            else
                await ApplyAsync(entry.Sequence);
            if (order.IsFinished)
                break;
        }
        if (lastRoutine > 0)
            await ApplyAsync(lastRoutine);

        async Task ApplyAsync(long sequence)
        {
            var record = await reports.AtAsync(sequence);
            var report = ReportCodec.Read(record.Span);
            order.Apply(report, sequence);
            if (report.Kind == ReportKind.Traded)
                onFill?.Invoke(new(sequence, report.Time, record));
        }
    }

    // An order's first report is part of its own answer, so no other order is placed in between.
    private async Task<OrderProgress?> PlacedAsync(ulong id, long firstReport)
    {
        var rows = placed.ReadBackAsync(new Lookup(cutoff, To: long.MaxValue, Before: firstReport + 1, Limit: 1));
        await foreach (var row in rows)
            return await OrderOfAsync(row) is var order && order.Id == id ? order : null;
        return null;
    }

    private async Task<OrderProgress> OrderOfAsync(HistoryRow row)
    {
        var reader = new ByteReader(row.Bytes.Span);
        if (reader.HasMore)
            return new(HistoryCodec.ReadPlaced(ref reader), row.Time);
        var it = ReportCodec.Read((await reports.AtAsync(row.Number)).Span);
        return new(
            new(it.Id, it.Symbol.ToString(), it.Side, it.Price.ToNullableDecimal(), it.Quantity.ToDecimal()), row.Time);
    }

    private async IAsyncEnumerable<IndexEntry> EntriesAsync(ulong id, long since)
    {
        var wanted = new IndexEntry(account, id, Mark: 0);
        foreach (var run in head.Runs.Where(run => run.LastTime >= since))
        {
            if (!pages.TryGetValue(run, out var page))
                pages[run] = page = new();
            var isAtHand = page.Count > 0 && page[0].IsBefore(wanted) && !page[page.Count - 1].IsBefore(wanted);
            for (var next = wanted; isAtHand || await ReadPageAsync(run, next, page);)
            {
                for (var at = 0; at < page.Count && !wanted.IsBefore(page[at]); at++)
                {
                    if (!page[at].IsBefore(wanted))
                        yield return page[at];
                }
                var last = page[page.Count - 1];
                if (wanted.IsBefore(last))
                    break;
                (next, isAtHand) = (last with { Mark = last.Mark + 1 }, false);
            }
        }
    }

    private async Task<bool> ReadPageAsync(IndexRun run, IndexEntry from, StructList<IndexEntry> page)
    {
        if (await reading.ReadAsync(run.From(from), most: 1) is not [var row])
            return false;
        IndexPages.Read(row.Value.Span, page);
        return true;
    }
}
