using System.Security.Cryptography;
using ActorExchange.Grader.Checking;
using ActorExchange.Grader.Running;
using ActorExchange.Grader.Scripts;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Replay;

/// <summary>Gives one run its own order ids and symbols on a host, which keeps those of earlier runs.</summary>
internal sealed class RunNames
{
    private const int PrefixLength = 8;

    // The high half of each id. It is never 0, which leaves small ids to whoever else uses the account.
    private readonly ulong idRange = (ulong)RandomNumberGenerator.GetInt32(1, int.MaxValue) << 32;

    private readonly string prefix =
        $"{RandomNumberGenerator.GetString("abcdefghijklmnopqrstuvwxyz0123456789", PrefixLength - 1)}.";

    public string OnHost(Ticker symbol) => prefix + symbol;

    public Command OnHost(in ScriptCommand command) => command.IsOrder
        ? new PlaceOrder(
            idRange | command.Id,
            OnHost(command.Symbol),
            command.Verb == Verb.Buy ? Side.Buy : Side.Sell,
            command.Price,
            command.Count)
        : new CancelOrder(idRange | command.Id);

    public bool Owns(Report report) => (report.OrderId & ~(ulong)uint.MaxValue) == idRange;

    /// <summary>A report as the socket protocol would print it, with its sequence as the time.</summary>
    /// <exception cref="EngineException">The protocol has no line for it.</exception>
    public OutputLine InScript(Report report)
    {
        var id = (uint)report.OrderId;
        var outcome = report.Kind switch
        {
            ReportKind.Rested => report.Side == Side.Buy ? Outcome.BuyRested : Outcome.SellRested,
            ReportKind.Traded when report is { RestingId: not null, IncomingId: not null } => Outcome.Traded,
            ReportKind.Traded => throw new EngineException($"another account traded with order {id}"),
            ReportKind.Cancelled => Outcome.CancelAccepted,
            ReportKind.CancelRejected => Outcome.CancelRejected,
            _ => throw new EngineException(
                $"the host {report.Kind.ToString().ToLowerInvariant()} order {id}: {ReasonText.Of(report.Reason)}"),
        };
        return new OutputLine(outcome, id)
        {
            Symbol = Ticker.Parse(report.Symbol?.Replace(prefix, "")) ?? default,
            RestingId = (uint)(report.RestingId ?? 0),
            ExecutionId = (uint)report.ExecutionId,
            Price = (uint)(report.Price ?? 0),
            Count = (uint)report.Quantity,
            Time = report.Sequence,
        };
    }
}
