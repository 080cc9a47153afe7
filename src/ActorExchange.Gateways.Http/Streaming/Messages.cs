using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;
using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Http.Streaming;

/// <summary>Everything that a stream sends, other than market data.</summary>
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

    public static object Unsubscribed(Topic topic) => new { Type = "unsubscribed", topic.Symbol, topic.Feed };
}
