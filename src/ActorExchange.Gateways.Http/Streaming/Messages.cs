using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;
using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Http.Streaming;

/// <summary>Everything that a stream sends.</summary>
internal static class Messages
{
    public static object Heartbeat { get; } = new { Type = "heartbeat" };

    public static Problem Error(Exception error) => Problems.Describe(error) with { Type = "error" };

    public static object Welcome(string account, ReportPosition position) =>
        new { Type = "welcome", account, Position = position.ToString() };

    public static object Of(Report report, ReportPosition position) =>
        new { Type = "report", Position = position.ToString(), Report = new ReportView(report) };

    public static object Of(IEnumerable<Balance> balances) =>
        new { Type = "balances", Balances = balances.Select(BalanceView.Of) };

    public static object Unsubscribed(string symbol) => new { Type = "unsubscribed", symbol };

    // Phases come as a status too, so that a subscriber that knows only halts misses no sequence number.
    public static object Of(string symbol, MarketEvent news, MarketStatus now) => news switch
    {
        Depth it => new
        {
            Type = "depth",
            symbol,
            it.Sequence,
            it.Bids,
            it.Asks,
            Halted = it.IsHalted,
            it.Phase,
            it.Indicative,
        },
        LevelChanged it => new { Type = "level", symbol, it.Sequence, it.Side, it.Price, it.Quantity },
        MarketTrade it => new { Type = "trade", symbol, it.Sequence, it.Side, it.Price, it.Quantity, it.Time },
        HaltChanged or PhaseChanged or IndicativeChanged =>
            new { Type = "status", symbol, news.Sequence, Halted = now.IsHalted, now.Phase, now.Indicative },
        _ => throw new NotSupportedException($"{news.GetType().Name} has no JSON form."),
    };
}
