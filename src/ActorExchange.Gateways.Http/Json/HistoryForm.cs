using System.Globalization;
using ActorExchange.Protocol;
using ActorExchange.Protocol.History;

namespace ActorExchange.Gateways.Http.Json;

/// <summary>Reads which part of the history a URL asks for.</summary>
internal static class HistoryForm
{
    private static readonly HistoryQuery Default = new();

    public static string[] Names { get; } = ["limit", "cursor", "from", "to"];

    public static HistoryQuery Query(Fields url) => new()
    {
        Limit = url.Has("limit") ? url.Count("limit", Lookup.MaxLimit) : Default.Limit,
        Cursor = !url.Has("cursor") || ReportPosition.TryParse(url.Text("cursor"), out _)
            ? url.Find("cursor")
            : throw url.Expected("cursor", "the 'next' of a page"),
        From = url.Has("from") ? url.Time("from") : null,
        To = url.Has("to") ? url.Time("to") : null,
    };

    public static TimeSpan Interval(Fields url)
    {
        // Lower case only, since 1M is a month on other venues.
        var text = url.Text("interval");
        var unit = text switch
        {
            [.., 's'] => 1,
            [.., 'm'] => TimeSpan.SecondsPerMinute,
            [.., 'h'] => TimeSpan.SecondsPerHour,
            [.., 'd'] => TimeSpan.SecondsPerDay,
            _ => 0,
        };
        return unit > 0 && int.TryParse(text[..^1], NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            && Lookup.IsInterval(count * unit)
                ? TimeSpan.FromSeconds(count * unit)
                : throw url.Expected("interval", $"valid: {Lookup.IntervalRule}");
    }
}
