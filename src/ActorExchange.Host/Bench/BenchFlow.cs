using ActorExchange.Host.Startup;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Bench;

/// <summary>
/// Commands by number: of each five, two rest, one takes, and two cancel earlier orders, so the book stays small. An
/// order's id holds its number, so a report tells which command it ends without any table.
/// </summary>
internal sealed class BenchFlow(string[] symbols)
{
    private const int Cycle = 5;
    private const int CancelLag = (100 * Cycle) + 3;

    private readonly ulong firstId = OrderIds.FirstOfRun();

    public Protocol.Command this[long number]
    {
        get
        {
            if (number % Cycle > 2)
                return new CancelOrder(firstId + (ulong)(number - CancelLag));
            var bits = (ulong)number * 0x9E3779B97F4A7C15 >> 32;
            var (side, takes) = ((bits & 1) == 0 ? Side.Buy : Side.Sell, number % Cycle == 2);
            var away = takes ? -10 : 1 + (int)((bits >> 1) % 50);
            var symbol = symbols[(bits >> 8) % (ulong)symbols.Length];
            var price = 10_000 + (side == Side.Buy ? -away : away);
            return new PlaceOrder(firstId + (ulong)number, symbol, side, price, 1 + ((bits >> 20) % 100))
            {
                TimeInForce = takes ? TimeInForce.ImmediateOrCancel : TimeInForce.GoodTillCancel,
            };
        }
    }

    /// <summary>The number of the command that this report finishes, or a negative number.</summary>
    public long Finished(Report report) => report switch
    {
        { Kind: ReportKind.Rejected } => throw new IOException(
            $"the host rejects the benchmark's orders for {report.Symbol}: {ReasonText.Of(report.Reason)}"),
        { Kind: ReportKind.Cancelled or ReportKind.CancelRejected } => (long)(report.OrderId - firstId) + CancelLag,
        { Kind: ReportKind.Rested } or { Reason: Reason.Unfilled } or { IncomingId: not null, Open: 0 } =>
            (long)(report.OrderId - firstId),
        _ => -1,
    };
}
