using System.Globalization;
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
    PlacedView Placed)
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
        new PlacedView(it.Placed));
}

/// <summary>An order's terms as they were sent, in the words of a new order, without those at their default.</summary>
internal sealed class PlacedView(PlaceOrder order)
{
    public string Price => order.Price?.ToString(CultureInfo.InvariantCulture) ?? "market";

    public decimal Quantity => order.Quantity;

    public string? TimeInForce => WordOf("timeInForce", (byte)order.TimeInForce);

    public bool? PostOnly => order.PostOnly ? true : null;

    public bool? Hidden => order.Hidden ? true : null;

    public bool? Day => order.Day ? true : null;

    public decimal? Min => order.Minimum;

    public decimal? Show => order.Show;

    public decimal? Stop => order.Stop;

    public decimal? Trail => order.Trail;

    public decimal? Spend => order.Spend;

    public string? Stp => WordOf("stp", (byte)order.SelfTradePrevention);

    public DateTimeOffset? Until => order.Until;

    private static string? WordOf(string name, byte value) => value == 0
        ? null
        : OrderOptions.All.OfType<ChoiceOption>().Single(option => option.JsonName == name).Choices
            .FirstOrDefault(choice => choice.Value == value).Word;
}
