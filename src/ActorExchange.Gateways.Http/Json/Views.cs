using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Http.Json;

// The shapes of the answers, kept apart from the client's types so that neither can change the other by accident.

internal sealed record AccountView(string? Account, bool Operator, bool Sandbox);

internal sealed record BookView(
    string Symbol, IReadOnlyList<DepthLevel> Bids, IReadOnlyList<DepthLevel> Asks, bool Halted);

internal sealed record TradeView(Side Side, decimal Price, decimal Quantity, DateTimeOffset Time);

internal sealed record OrderView(ulong Id, string Symbol, Side Side, decimal? Price, decimal Open, bool Waiting)
{
    public static OrderView Of(WorkingOrder order) =>
        new(order.Id, order.Symbol, order.Side, order.Price, order.Open, order.IsWaiting);
}

internal sealed record InstrumentView(
    string Symbol, decimal Tick, decimal Lot, decimal MinPrice, decimal MaxPrice, decimal MaxQuantity, bool Halted)
{
    public static InstrumentView Of(Instrument it) =>
        new(it.Symbol, it.Tick, it.Lot, it.MinPrice, it.MaxPrice, it.MaxQuantity, it.IsHalted);
}

internal sealed record AnswerView(bool Accepted, Reason? Reason, string? Explanation, IEnumerable<ReportView> Reports)
{
    public static AnswerView Of(IReadOnlyList<Report> reports)
    {
        var rejection = reports[0].Kind.IsRejection() ? reports[0] : null;
        var views = reports.Select(report => new ReportView(report));
        return new(rejection is null, rejection?.Reason, rejection?.Explanation, views);
    }
}
