using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Http.Json;

// The shapes of the history's answers.

internal static class PageView
{
    public static PageView<TView> Of<T, TView>(HistoryPage<T> page, Func<T, TView> view) =>
        new(page.Rows.Select(view), page.Next);
}

internal sealed record PageView<T>(IEnumerable<T> Rows, string? Next);

internal sealed record CandleView(
    DateTimeOffset Time, decimal Open, decimal High, decimal Low, decimal Close, decimal Volume, long Trades)
{
    public static CandleView Of(Candle it) => new(it.Time, it.Open, it.High, it.Low, it.Close, it.Volume, it.Trades);
}

internal sealed record PastOrderView(
    ulong Id,
    string? Symbol,
    Side? Side,
    OrderStatus Status,
    Reason? Reason,
    decimal? Price,
    decimal Open,
    decimal Filled,
    decimal? AveragePrice,
    DateTimeOffset Time,
    DateTimeOffset Updated,
    Dictionary<string, object> Placed)
{
    public PageView<ReportView>? Fills { get; init; }

    // Another gateway's order may have been rejected for a symbol or a side that JSON has no word for.
    public static PastOrderView Of(PastOrder it) => new(
        it.Placed.Id,
        it.Placed.Symbol is "" ? null : it.Placed.Symbol,
        Enum.IsDefined(it.Placed.Side) ? it.Placed.Side : null,
        it.Status,
        it.Reason == Matching.Reason.None ? null : it.Reason,
        it.Price,
        it.Open,
        it.Filled,
        it.AveragePrice,
        it.Time,
        it.Updated,
        OrderForm.Write(it.Placed));
}
