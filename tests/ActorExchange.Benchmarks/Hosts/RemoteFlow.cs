using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Benchmarks.Hosts;

/// <summary>An account's commands by number: of each five, two rest, one takes, and two cancel.</summary>
internal sealed class RemoteFlow(int account, bool hasRandomIds, decimal tick, decimal lot)
{
    public static readonly string[] Symbols = [.. Enumerable.Range(0, 16).Select(number => $"S{number}")];

    private const int Cycle = 5;
    private const int CancelLag = (100 * Cycle) + 3;

    private readonly decimal[] prices = [.. Enumerable.Range(9_950, 101).Select(ticks => ticks * tick)];
    private readonly decimal[] quantities = [.. Enumerable.Range(1, 100).Select(lots => lots * lot)];

    public Command this[long number]
    {
        get
        {
            if (number % Cycle > 2)
                return new CancelOrder(IdOf(number));
            var bits = Scramble((ulong)number + ((ulong)account << 40));
            var (buys, takes) = ((bits & 1) == 0, number % Cycle == 2);
            var away = takes ? -10 : 1 + (int)((bits >> 8) % 50);
            return new PlaceOrder(
                IdOf(number),
                Symbols[(bits >> 1) % 16],
                buys ? Side.Buy : Side.Sell,
                prices[50 + (buys ? -away : away)],
                quantities[(bits >> 32) % 100])
            {
                TimeInForce = takes ? TimeInForce.ImmediateOrCancel : TimeInForce.GoodTillCancel,
            };
        }
    }

    /// <summary>Whether the report ends the answer to this command, which must be the oldest unanswered one.</summary>
    public bool Ends(long number, Report report) => (number % Cycle, report) switch
    {
        (_, { Kind: ReportKind.Traded, IncomingId: null }) => false,
        _ when report.OrderId != IdOf(number) => throw Unexpected(number, report),
        (0 or 1, { Kind: ReportKind.Rested }) or (2, { Reason: Reason.Unfilled }) => true,
        (2, { Kind: ReportKind.Traded }) => report.Open == 0,
        (3 or 4, { Kind: ReportKind.Cancelled } or { Reason: Reason.UnknownOrder }) => true,
        _ => throw Unexpected(number, report),
    };

    // SplitMix64's last step, which never gives the same number twice.
    private static ulong Scramble(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private ulong IdOf(long number)
    {
        var rising = (ulong)(number + (number % Cycle > 2 ? 0 : CancelLag));
        return hasRandomIds ? Scramble(rising) : rising;
    }

    private IOException Unexpected(long number, Report report) => new($"{this[number]} was answered with {report}");
}
