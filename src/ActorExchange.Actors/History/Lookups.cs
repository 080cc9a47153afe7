using ActorExchange.Actors.Durability;
using ActorExchange.Protocol;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.History;

/// <summary>Answers one look-up for one account. Nothing in a request can name another.</summary>
/// <param name="store">Where the rows are.</param>
/// <param name="head">What it holds.</param>
/// <param name="account">The number of the account that asks.</param>
/// <param name="cutoff">Nothing older is shown, whether or not it has been deleted yet.</param>
/// <param name="budget">How much it may read.</param>
internal sealed class Lookups(IHistoryStore store, Head head, int account, long cutoff, long budget = Reading.Budget)
{
    private readonly Reading reading = new(store, budget);

    public Task<LookupAnswer> AnswerAsync(OpenFeed request)
    {
        var lookup = request.Lookup! with { From = Math.Max(request.Lookup.From, cutoff) };
        return request.Query switch
        {
            QueryKind.PastOrder => Orders().FindAsync((ulong)request.Argument, lookup),
            QueryKind.PastOrders => PageAsync(Orders().ReadBackAsync(lookup), lookup),
            QueryKind.PastFills => PageAsync(FillsAsync(lookup), lookup),
            QueryKind.PastTrades => PageAsync(Rows(KeyPrefix.Of(Shelf.Trades, request.Symbol), lookup), lookup),
            _ => PageAsync(CandlesAsync(request.Symbol, request.Argument, lookup), lookup),
        };
    }

    private static async Task<LookupAnswer> PageAsync(IAsyncEnumerable<HistoryRow> all, Lookup lookup)
    {
        var rows = new List<HistoryRow>();
        try
        {
            await foreach (var row in all)
            {
                if (rows.Count == lookup.Limit)
                    return new(rows, HasMore: true);
                rows.Add(row);
            }
            return new(rows, HasMore: false);
        }
        catch (ExchangeException spent) when (spent.Error == ExchangeError.LimitReached && rows.Count > 0)
        {
            return new(rows, HasMore: true);
        }
    }

    private OrderLookups Orders() => new(reading, head, account, cutoff);

    private IAsyncEnumerable<HistoryRow> Rows(KeyPrefix series, Lookup lookup) =>
        new SeriesReader(reading, series).ReadBackAsync(lookup);

    private async IAsyncEnumerable<HistoryRow> FillsAsync(Lookup lookup)
    {
        var reports = new StoredReports(reading, account, () => cutoff);
        await foreach (var fill in Rows(KeyPrefix.Of(Shelf.Fills, account), lookup))
            yield return fill with { Bytes = (await reports.AtAsync(fill.Number)).ToArray() };
    }

    private async IAsyncEnumerable<HistoryRow> CandlesAsync(Symbol symbol, long seconds, Lookup lookup)
    {
        var tier = Array.FindLastIndex(Tape.Tiers, tier => seconds % tier.Seconds == 0);
        if ((await Tape.LoadAsync(store, symbol)).Newest[tier] is not { } newest)
            yield break;

        // A candle that begins before the end counts whole.
        var lastStart = Math.Min(lookup.Before - 1, (lookup.To - 1) / TimeSpan.TicksPerSecond);
        var (before, growing) =
            ((lastStart / seconds * seconds) + seconds, Tape.RowOf(newest, Tape.Tiers[tier].Seconds));
        var closed = new Lookup(lookup.From, To: long.MaxValue, Math.Min(before, growing.Number), lookup.Limit);
        var parts = Rows(KeyPrefix.Of(Tape.Tiers[tier].Shelf, symbol), closed);
        Candle? whole = null;
        await foreach (var row in (growing.Number < before ? parts.Prepend(growing) : parts))
        {
            var part = HistoryCodec.ReadCandle(row.Bytes.Span);
            part = part with { Time = Tape.StartOf(part.Time, seconds) };
            if (part.Time.UtcTicks < lookup.From)
                break;
            if (whole is not null && whole.Time != part.Time)
                yield return Tape.RowOf(whole, seconds);
            whole = whole?.Time == part.Time ? Tape.Join(part, whole) : part;
        }
        if (whole is not null)
            yield return Tape.RowOf(whole, seconds);
    }
}
