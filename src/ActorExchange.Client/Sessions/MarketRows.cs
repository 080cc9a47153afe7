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

    public static MarketTrade ToTrade(PackedReport row) =>
        new(row.Side, row.Price.ToDecimal(), row.Quantity.ToDecimal(), new DateTimeOffset(row.Time, TimeSpan.Zero));

    /// <summary>Null for a kind from a later version.</summary>
    public static MarketEvent? ToEvent(PackedReport row) => row.Kind switch
    {
        PackedReport.Level => new LevelChanged(row.Side, row.Price.ToDecimal(), row.Quantity.ToDecimal()),
        PackedReport.Indicative => new IndicativeChanged(ToIndicative(row)),
        ReportKind.Traded => ToTrade(row),
        ReportKind.Halted or ReportKind.Resumed => new HaltChanged(row.Kind == ReportKind.Halted),
        _ => row.Phase is { } phase ? new PhaseChanged(phase) : null,
    };

    private static Indicative? ToIndicative(PackedReport row) => row.Price.ToNullableDecimal() is { } price
        ? new(price, row.Quantity.ToDecimal(), row.Side == Side.Buy ? row.Open.ToDecimal() : -row.Open.ToDecimal())
        : null;
}
