using System.Text;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Playback.Survey;
using ActorExchange.Protocol;

namespace ActorExchange.Host.Playback;

/// <summary>How a playback went.</summary>
internal sealed class Summary(Recording recording)
{
    private string? firstRejection;

    /// <summary>How many of <see cref="Recording.Length"/> have been played.</summary>
    public long Played { get; set; }

    /// <summary>The recording's clock at the last of them.</summary>
    public long Time { get; set; }

    public long Fills { get; set; }

    /// <summary>Those that traded here with the same order, at the same price and in the same size.</summary>
    public long SameFills { get; set; }

    public long HiddenTrades { get; set; }

    public long PlayedHiddenTrades { get; set; }

    public long Crosses { get; set; }

    public long UnknownOrders { get; set; }

    public long StaleOrders { get; set; }

    public long HeldOrders { get; set; }

    public long Halts { get; set; }

    public bool MayHalt { get; init; }

    public bool EndedInHalt { get; set; }

    public long Rejections { get; private set; }

    public string Position => $"{100 * Played / recording.Length}%, at {new TimeSpan(Time):hh\\:mm\\:ss}";

    public void Reject(Report report)
    {
        Rejections++;
        firstRejection ??= report.Explanation;
    }

    public void Print()
    {
        using var output = StandardOutput.Open();
        output.Write(Encoding.UTF8.GetBytes($"{this}\n"));
    }

    public override string ToString()
    {
        var records = $"{recording.Count} records of {recording.Symbol} ({recording.Format})";
        var halts = !MayHalt ? ", not passed on, since that needs an operator"
            : EndedInHalt ? "; the last had not ended, so trading was resumed"
            : "";
        string?[] lines =
        [
            Played == recording.Length ? $"Played {records}" : $"Stopped after {Position}, of {records}",
            $"Fills: {SameFills} of {Fills} came out the same",
            Line(HiddenTrades, $"Hidden trades: {PlayedHiddenTrades} of {HiddenTrades} played"),
            Line(Crosses, $"Auction totals left out: {Crosses}"),
            Line(Halts, $"Halts: {Halts}{halts}"),
            Line(recording.EarlierOrders, $"Orders never added, rebuilt from later records: {recording.EarlierOrders}"),
            Line(UnknownOrders, $"Records of unknown orders, skipped: {UnknownOrders}"),
            Line(StaleOrders, $"Orders that left beyond the file's levels, removed: {StaleOrders}"),
            Line(HeldOrders, $"Orders still held back, since they cross the book: {HeldOrders}"),
            Line(Rejections, $"Orders that the host rejected: {Rejections}; the first because {firstRejection}"),
        ];
        return string.Join('\n', lines.OfType<string>());

        static string? Line(long count, string text) => count > 0 ? text : null;
    }
}
