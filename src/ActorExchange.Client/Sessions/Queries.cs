using System.Runtime.CompilerServices;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using static ActorExchange.Client.Sessions.MarketRows;

namespace ActorExchange.Client.Sessions;

/// <summary>A client's queries and market data. Each sees every command that the session sent before it.</summary>
internal sealed class Queries(ISession session)
{
    public async Task<Depth> GetDepthAsync(string symbol, int levels, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(levels);
        return ToDepth(
            await RowsAsync(QueryKind.GetDepth, Valid(symbol), levels, cancellation).ConfigureAwait(false));
    }

    public async Task<IReadOnlyList<WorkingOrder>> GetOrdersAsync(string? symbol, CancellationToken cancellation) =>
        (await RowsAsync(QueryKind.GetOrders, symbol is null ? default : Valid(symbol), 0, cancellation)
            .ConfigureAwait(false))
        .ConvertAll(row => new WorkingOrder(
            row.Id,
            row.Symbol.ToString(),
            row.Side,
            row.Price.ToNullableDecimal(),
            row.Open.ToDecimal(),
            IsWaiting: row.Kind == ReportKind.Waiting));

    public async Task<IReadOnlyList<MarketTrade>> GetTradesAsync(string symbol, CancellationToken cancellation) =>
        (await RowsAsync(QueryKind.GetTrades, Valid(symbol), 0, cancellation).ConfigureAwait(false))
        .ConvertAll(ToTrade);

    public async Task<IReadOnlyList<Instrument>> GetInstrumentsAsync(CancellationToken cancellation)
    {
        var instruments = new List<Instrument>();
        var pages = await PagesAsync(QueryKind.GetInstruments, default, 0, cancellation).ConfigureAwait(false);
        foreach (var page in pages)
        {
            for (var reader = new ByteReader(page.Span); reader.HasMore;)
                instruments.Add(InstrumentCodec.Read(reader.Record()));
        }
        return instruments;
    }

    public async IAsyncEnumerable<MarketEvent> WatchAsync(
        string symbol, QueryKind kind, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var watched = Valid(symbol);
        var sequence = 0L;
        do
        {
            // Each time, since this is also how a cluster's client learns that the symbol has moved.
            await session.FlushAsync(watched).WaitAsync(cancellation).ConfigureAwait(false);
            var snapshot = new List<PackedReport>();
            var request = new OpenFeed(0, kind, watched, int.MaxValue);
            var pages = session.For(watched).Feeds.ReadAsync(request, cancellation);
            await foreach (var page in pages.ConfigureAwait(false))
            {
                var rows = ReportCodec.ReadAll(page.Bytes.Span);
                if (page.Kind == PageKind.Events)
                {
                    foreach (var news in rows.Select(ToEvent).OfType<MarketEvent>())
                        yield return news with { Sequence = ++sequence };
                    continue;
                }
                snapshot.AddRange(rows);
                if (page.Kind != PageKind.LastRows)
                    continue;
                MarketEvent whole = kind == QueryKind.Watch ? ToDepth(snapshot) : ToOrderDepth(snapshot);
                yield return whole with { Sequence = ++sequence };
            }
            await Task.Delay(Feeds.PauseAfterLapse, cancellation).ConfigureAwait(false);
        }
        while (!session.For(watched).Ended.IsCompleted);
    }

    public async Task<IReadOnlyList<Report>> GetReportsAsync(long after, int partition, CancellationToken cancellation)
    {
        await session.FlushAsync().WaitAsync(cancellation).ConfigureAwait(false);
        var pages = session.For(partition).QueryAsync(QueryKind.GetReports, default, after, cancellation);
        var page = (await pages.ConfigureAwait(false))[0];
        var reader = new ByteReader(page.Span);
        var first = reader.Signed();
        return first > after + 1
            ? throw new ExchangeException(ExchangeError.TooFarBehind, $"the oldest report still kept is {first}")
            : ReportCodec.ReadAll(page.Span[reader.Position..])
                .ConvertAll(row => row.Unpack(session.Account, first++, partition));
    }

    public async Task<List<PackedReport>> RowsAsync(
        QueryKind query, Symbol symbol, long argument, CancellationToken cancellation)
    {
        var pages = await PagesAsync(query, symbol, argument, cancellation).ConfigureAwait(false);
        var rows = pages.SelectMany(page => ReportCodec.ReadAll(page.Span));

        // Each partition has sorted only its own.
        return [.. query == QueryKind.GetOrders ? rows.OrderBy(row => row.Id) : rows];
    }

    public static Symbol Valid(string symbol) =>
        Symbol.From(symbol) is { IsValid: true } valid
            ? valid
            : throw new ArgumentException(Symbol.Rule, nameof(symbol));

    private async Task<List<ReadOnlyMemory<byte>>> PagesAsync(
        QueryKind query, Symbol symbol, long argument, CancellationToken cancellation)
    {
        await session.FlushAsync(symbol).WaitAsync(cancellation).ConfigureAwait(false);
        return await session.QueryAsync(query, symbol, argument, cancellation).ConfigureAwait(false);
    }
}
