using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Client.Sessions;

/// <summary>Turns the rows of market data into its public types.</summary>
internal static class MarketRows
{
    public static Depth ToDepth(List<PackedReport> rows)
    {
        return new Depth(Levels(Side.Buy), Levels(Side.Sell), rows.Exists(row => row.Kind == ReportKind.Halted))
        {
            Phase = rows.Find(row => row.Phase is not null).Phase ?? TradingPhase.Continuous,
            Indicative = ToIndicative(rows.Find(row => row.Kind == PackedReport.Indicative)),
        };

        List<DepthLevel> Levels(Side side) => rows
            .FindAll(row => row.Kind == PackedReport.Level && row.Side == side)
            .ConvertAll(row => new DepthLevel(row.Price.ToDecimal(), row.Quantity.ToDecimal()));
    }

    public static OrderDepth ToOrderDepth(List<PackedReport> rows)
    {
        var status = ToDepth(rows);
        var orders = rows.Where(row => row.Kind == PackedReport.OrderAdded).Select(ToOrder).ToLookup(one => one.Side);
        return new OrderDepth([.. orders[Side.Buy]], [.. orders[Side.Sell]], status.IsHalted)
        {
            Phase = status.Phase,
            Indicative = status.Indicative,
        };
    }

    public static MarketTrade ToTrade(PackedReport row) =>
        new(row.Side, row.Price.ToDecimal(), row.Quantity.ToDecimal(), new DateTimeOffset(row.Time, TimeSpan.Zero));

    /// <summary>Null for a kind from a later version.</summary>
    public static MarketEvent? ToEvent(PackedReport row) => row.Kind switch
    {
        PackedReport.Level => new LevelChanged(row.Side, row.Price.ToDecimal(), row.Quantity.ToDecimal()),
        PackedReport.Indicative => new IndicativeChanged(ToIndicative(row)),
        PackedReport.OrderAdded => new OrderAdded(ToOrder(row)),
        PackedReport.OrderReduced => new OrderReduced(row.ExecutionId, row.Quantity.ToDecimal()),
        PackedReport.OrderFilled => new OrderFilled(row.ExecutionId, row.Open.ToDecimal(), row.Quantity.ToDecimal()),
        PackedReport.OrderRemoved => new OrderRemoved(row.ExecutionId),
        ReportKind.Traded => ToTrade(row),
        ReportKind.Halted or ReportKind.Resumed => new HaltChanged(row.Kind == ReportKind.Halted),
        _ => row.Phase is { } phase ? new PhaseChanged(phase) : null,
    };

    private static ShownOrder ToOrder(PackedReport row) => new(
        row.ExecutionId, row.Side, row.Price.ToDecimal(), row.Quantity.ToDecimal(),
        OwnId: row.Account == PackedReport.Hidden ? null : row.Id);

    private static Indicative? ToIndicative(PackedReport row) => row.Price.ToNullableDecimal() is { } price
        ? new(price, row.Quantity.ToDecimal(), row.Side == Side.Buy ? row.Open.ToDecimal() : -row.Open.ToDecimal())
        : null;
}
