using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.History;

/// <summary>What look-ups must give, worked out plainly from all that clients sent and were told.</summary>
internal static class NaiveHistory
{
    /// <param name="placed">The account's orders in the order sent, with those that repeat an id.</param>
    /// <param name="reports">All of its reports.</param>
    public static List<OrderHistory> Orders(IEnumerable<PlaceOrder> placed, List<Report> reports)
    {
        var byOrder = reports
            .Where(report => report is
            {
                Kind: <= ReportKind.Rejected and not (ReportKind.CancelRejected or ReportKind.ModifyRejected),
                Reason: not Reason.DuplicateId,
            })
            .SelectMany(report => new[] { report.OrderId, report.RestingId ?? report.OrderId }.Distinct()
                .Select(id => (Id: id, Report: report)))
            .ToLookup(one => one.Id, one => one.Report);
        return [.. placed.DistinctBy(order => order.Id).Select(order => Follow(order, [.. byOrder[order.Id]]))];
    }

    public static List<Candle> Candles(IEnumerable<MarketTrade> trades, TimeSpan interval) =>
    [
        .. trades.GroupBy(trade => trade.Time.UtcTicks / interval.Ticks).Select(all => new Candle(
            new DateTimeOffset(all.Key * interval.Ticks, TimeSpan.Zero), all.First().Price, all.Max(one => one.Price),
            all.Min(one => one.Price), all.Last().Price, all.Sum(one => one.Quantity), all.Count())),
    ];

    private static OrderHistory Follow(PlaceOrder placed, List<Report> reports)
    {
        var fills = reports.FindAll(report => report.Kind == ReportKind.Traded);
        var (filled, last) = (fills.Sum(fill => fill.Quantity), reports[^1]);
        var modify = reports.FindLast(report => report.Kind == ReportKind.Modified);
        var left = (modify?.Quantity ?? placed.Quantity)
            - fills.Where(fill => fill.Sequence > (modify?.Sequence ?? 0)).Sum(fill => fill.Quantity);
        var isWaiting = reports.Exists(one => one.Kind == ReportKind.Waiting)
            && !reports.Exists(one => one.Kind == ReportKind.Triggered);
        var status = Enum.TryParse<OrderStatus>(last.Kind.ToString(), out var named) ? named
            : left == 0 ? OrderStatus.Filled
            : isWaiting ? OrderStatus.Waiting
            : OrderStatus.Resting;
        var order = new PastOrder
        {
            Placed = placed,
            Time = reports[0].Time,
            Updated = last.Time,
            Status = status,
            Reason = last.Reason,
            Price = modify is null ? placed.Price : modify.Price,
            Open = status is OrderStatus.Resting or OrderStatus.Waiting ? left : 0,
            Filled = filled,
            AveragePrice = filled == 0
                ? null
                : decimal.Round(
                    fills.Sum(fill => fill.Price!.Value * fill.Quantity) / filled, 18, MidpointRounding.ToZero),
        };
        return new(order, new(fills, Next: null));
    }
}
