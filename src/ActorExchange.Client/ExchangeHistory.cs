using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Client;

/// <summary>
/// Look-ups in the past: the client's own orders and fills, and any instrument's trades. An answer includes every
/// command that was acknowledged before the question, and those that this client had sent.
/// </summary>
/// <remarks>A malformed query throws an <see cref="ArgumentException"/>.</remarks>
public sealed class ExchangeHistory
{
    private readonly ISession session;

    internal ExchangeHistory(ISession session) => this.session = session;

    /// <summary>One of the account's orders, open or finished. Null if the history has none with that id.</summary>
    /// <param name="id">The order's id.</param>
    /// <param name="fills">Which of its fills to give.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public async Task<OrderHistory?> GetOrderAsync(
        ulong id, HistoryQuery? fills = null, CancellationToken cancellation = default)
    {
        var pages = new HistoryPages(session, fills);
        var page = await pages.AskAsync(QueryKind.PastOrder, default, (long)id, ToReport, cancellation)
            .ConfigureAwait(false);
        return pages.Order.IsEmpty ? null : new OrderHistory(HistoryCodec.ReadOrder(pages.Order.Span), page);
    }

    /// <summary>The account's orders, open or finished, by when they were placed.</summary>
    /// <param name="query">Which of them.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task<HistoryPage<PastOrder>> GetOrdersAsync(
        HistoryQuery? query = null, CancellationToken cancellation = default) =>
        new HistoryPages(session, query).AskAsync(
            QueryKind.PastOrders, default, 0, (row, _) => HistoryCodec.ReadOrder(row.Bytes.Span), cancellation);

    /// <summary>The account's trades, as it was told of them.</summary>
    /// <param name="query">Which of them.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task<HistoryPage<Report>> GetFillsAsync(
        HistoryQuery? query = null, CancellationToken cancellation = default) =>
        new HistoryPages(session, query).AskAsync(QueryKind.PastFills, default, 0, ToReport, cancellation);

    /// <summary>An instrument's trades.</summary>
    /// <param name="symbol">The instrument.</param>
    /// <param name="query">Which of them.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task<HistoryPage<MarketTrade>> GetTradesAsync(
        string symbol, HistoryQuery? query = null, CancellationToken cancellation = default) =>
        new HistoryPages(session, query)
            .AskAsync(QueryKind.PastTrades, Queries.Valid(symbol), 0, ToTrade, cancellation);

    /// <summary>An instrument's candles. The newest may still be growing.</summary>
    /// <param name="symbol">The instrument.</param>
    /// <param name="interval">A whole number of seconds that divides a day: from one second to one day.</param>
    /// <param name="query">Which of them, by the time at which they begin.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task<HistoryPage<Candle>> GetCandlesAsync(
        string symbol, TimeSpan interval, HistoryQuery? query = null, CancellationToken cancellation = default)
    {
        var (seconds, rest) = Math.DivRem(interval.Ticks, TimeSpan.TicksPerSecond);
        if (rest != 0 || !Lookup.IsInterval(seconds))
            throw new ArgumentException(Lookup.IntervalRule, nameof(interval));
        return new HistoryPages(session, query).AskAsync(
            QueryKind.Candles, Queries.Valid(symbol), seconds, (row, _) => HistoryCodec.ReadCandle(row.Bytes.Span),
            cancellation);
    }

    private static MarketTrade ToTrade(HistoryRow row, int partition)
    {
        var (side, price, quantity) = HistoryCodec.ReadTrade(row.Bytes.Span);
        return new MarketTrade(side, price, quantity, HistoryCodec.TimeOf(row.Time));
    }

    private Report ToReport(HistoryRow row, int partition) =>
        ReportCodec.Read(row.Bytes.Span).Unpack(session.Account, row.Number, partition);
}
