using System.Globalization;
using System.Text;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Host.Text;

/// <summary>Draws a ladder: for a terminal, or as plain lines for a program.</summary>
internal static class LadderText
{
    private const int BarWidth = 24;

    /// <summary>A header, then the levels from the highest price down, as <c>ask|bid price quantity</c>.</summary>
    public static string Plain(Ladder ladder, int levels) => string.Concat(
    [
        $"book {ladder.Symbol} {Status(ladder.Status.IsHalted)}\n",
        ladder.Status.Phase == TradingPhase.Continuous ? "" : Plain(new PhaseChanged(ladder.Status.Phase)),
        ladder.Status.Indicative is null ? "" : Plain(new IndicativeChanged(ladder.Status.Indicative)),
        .. ladder.Levels(Side.Sell).Take(levels).Reverse().Select(level => Line("ask", level.Price, level.Quantity)),
        .. ladder.Levels(Side.Buy).Take(levels).Select(level => Line("bid", level.Price, level.Quantity)),
    ]);

    /// <summary>The line of an event that follows a plain snapshot.</summary>
    public static string Plain(MarketEvent news) => news switch
    {
        LevelChanged level => Line(level.Side == Side.Buy ? "bid" : "ask", level.Price, level.Quantity),
        MarketTrade trade => Line("trade", trade.Price, trade.Quantity),
        HaltChanged halt => $"status {Status(halt.IsHalted)}\n",
        PhaseChanged next => $"phase {next.Phase.ToString().ToLowerInvariant()}\n",
        IndicativeChanged { Indicative: var (price, volume, surplus) } =>
            FormattableString.Invariant($"indicative {price} {volume} {surplus}\n"),
        IndicativeChanged => "indicative none\n",
        _ => "",
    };

    public static string Drawn(Ladder ladder, int levels, bool colour)
    {
        var (bids, asks) =
            (ladder.Levels(Side.Buy).Take(levels).ToList(), ladder.Levels(Side.Sell).Take(levels).ToList());
        var all = bids.Concat(asks).ToList();
        var (prices, quantities) =
            (Column(all.Select(level => level.Price)), Column(all.Select(level => level.Quantity)));
        var largest = all.Count == 0 ? 1 : all.Max(level => level.Quantity);

        var text = new StringBuilder(ladder.Symbol).Append(Badge(ladder.Status));
        if (ladder.LastTrade is { } last)
            text.Append(CultureInfo.InvariantCulture, $"  last {last.Quantity} at {last.Price}");
        text.Append('\n');
        Draw("ask", Enumerable.Reverse(asks), "31");
        text.Append(ladder.Status.Indicative is { } auction ? Outcome(auction)
            : all.Count == 0 ? "    no orders\n"
            : bids.Count == 0 || asks.Count == 0 ? ""
            : FormattableString.Invariant($"    spread {asks[0].Price - bids[0].Price}\n"));
        Draw("bid", bids, "32");
        return text.ToString();

        void Draw(string side, IEnumerable<DepthLevel> rows, string ansiColour)
        {
            foreach (var (price, quantity) in rows)
            {
                var bar = new string('\u2588', (int)Math.Ceiling(quantity * BarWidth / largest));
                var row = $"{side} {prices(price)} {quantities(quantity)} {bar}";
                text.Append(colour ? $"\e[{ansiColour}m{row}\e[0m" : row).Append('\n');
            }
        }
    }

    private static string Badge(MarketStatus status) => status switch
    {
        { Phase: TradingPhase.Closed } => "  CLOSED",
        { IsHalted: true } => "  HALTED",
        { Phase: TradingPhase.Call } => "  AUCTION",
        _ => "",
    };

    // In place of the spread, which is below 0 in a crossed book.
    private static string Outcome(Indicative auction) =>
        FormattableString.Invariant($"    would trade {auction.Volume} at {auction.Price}")
        + (auction.Surplus == 0 ? "\n" : FormattableString.Invariant(
            $", leaving {Math.Abs(auction.Surplus)} to {(auction.Surplus > 0 ? "buy" : "sell")}\n"));

    private static string Status(bool isHalted) => isHalted ? "halted" : "trading";

    private static string Line(string kind, decimal price, decimal quantity) =>
        FormattableString.Invariant($"{kind} {price} {quantity}\n");

    /// <summary>A format that lines these numbers up on their points.</summary>
    private static Func<decimal, string> Column(IEnumerable<decimal> numbers)
    {
        var all = numbers.DefaultIfEmpty().ToList();
        var format = $"F{all.Max(number => number.Scale)}";
        var width = 1 + all.Max(number => number.ToString(format, CultureInfo.InvariantCulture).Length);
        return number => number.ToString(format, CultureInfo.InvariantCulture).PadLeft(width);
    }
}
