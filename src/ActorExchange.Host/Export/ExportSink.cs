using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Actors.Sessions;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Host.Export;

/// <summary>Turns the reports of a replay into rows. It learns the accounts' names as their sessions open.</summary>
internal abstract class ExportSink : IReportSink
{
    private readonly SessionTable accounts = new();

    /// <summary>The rules under which the reports in hand were made.</summary>
    protected TradingRules Rules { get; private set; } = TradingRules.None;

    public void Publish(RoutedBatch batch)
    {
        Rules = batch.Resolved.Rules;
        foreach (var opened in batch.Input.Directives.OfType<SessionOpened>())
            accounts.Close(accounts.Open(opened));
        for (var reports = batch.ReadReports(); reports.TryRead(out var report);)
            Write(report);
    }

    protected static string NameOf(Side side) => side == Side.Buy ? "buy" : "sell";

    protected string NameOf(int account) => accounts[account].Name;

    protected abstract void Write(in PackedReport report);
}
