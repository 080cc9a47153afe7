using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>
/// Asks for one page of history. Each partition of a cluster has rows of its own, so it merges their answers by time,
/// and its cursor has a number for each.
/// </summary>
internal sealed class HistoryPages
{
    private readonly ISession session;
    private readonly HistoryQuery query;
    private readonly ReportPosition? cursor;

    public HistoryPages(ISession session, HistoryQuery? query)
    {
        (this.session, this.query) = (session, query ??= new HistoryQuery());
        if (query.Limit is < 1 or > Lookup.MaxLimit)
            throw new ArgumentException($"the limit is from 1 to {Lookup.MaxLimit}", nameof(query));
        if (query.Cursor is not null && !ReportPosition.TryParse(query.Cursor, out cursor))
            throw new ArgumentException("the cursor is not one that a page has given", nameof(query));
    }

    /// <summary>After the question for an order, its state, or nothing if no partition has it.</summary>
    public ReadOnlyMemory<byte> Order { get; private set; }

    public async Task<HistoryPage<T>> AskAsync<T>(
        QueryKind kind, Symbol symbol, long argument, Func<HistoryRow, int, T> read, CancellationToken cancellation)
    {
        await session.FlushAsync(symbol).WaitAsync(cancellation).ConfigureAwait(false);
        ClientSession[] asked = symbol.IsNone
            ? [.. Enumerable.Range(0, session.Partitions).Select(session.For)]
            : [session.For(symbol)];
        var request = new OpenFeed(0, kind, symbol, argument);
        var answers = await Task.WhenAll(asked.Select((one, index) => AskAsync(one, request, index, cancellation)))
            .ConfigureAwait(false);
        Order = Array.Find(answers, answer => !answer.Order.IsEmpty)?.Order ?? default;
        return Merge(answers, read);
    }

    private async Task<LookupAnswer> AskAsync(
        ClientSession partition, OpenFeed request, int index, CancellationToken cancellation)
    {
        var lookup = new Lookup(
            query.From?.UtcTicks ?? 0, query.To?.UtcTicks ?? long.MaxValue, cursor?[index] ?? long.MaxValue,
            query.Limit);
        var whole = new ByteWriter();
        var pages = partition.Feeds.QueryAsync(request with { Lookup = lookup }, cancellation);
        foreach (var page in await pages.ConfigureAwait(false))
            whole.Raw(page.Span);
        return LookupAnswer.Read(whole.Written.Span);
    }

    private HistoryPage<T> Merge<T>(LookupAnswer[] answers, Func<HistoryRow, int, T> read)
    {
        var newestFirst = answers
            .SelectMany((answer, partition) => answer.Rows.Select(row => (Row: row, Partition: partition)))
            .OrderByDescending(one => one.Row.Time);
        var (rows, before) = (new List<T>(), Array.ConvertAll(answers, all => all.Rows.FirstOrDefault().Number + 1));
        foreach (var (row, partition) in newestFirst.Take(query.Limit))
        {
            rows.Add(read(row, partition));
            before[partition] = row.Number;

            // What that partition has not sent may be newer than the others' next row.
            if (answers[partition] is { HasMore: true, Rows: [.., var last] } && last.Number == row.Number)
                break;
        }
        var hasMore = rows.Count < answers.Sum(answer => answer.Rows.Count) || answers.Any(answer => answer.HasMore);
        return new HistoryPage<T>(rows, hasMore ? new ReportPosition(before).ToString() : null);
    }
}
