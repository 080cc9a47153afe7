using System.Globalization;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>The time of day at which a session's sequence numbers go back to 1.</summary>
internal sealed record DailyReset(TimeOnly Time, TimeZoneInfo Zone)
{
    private static readonly string[] Forms = ["H:mm", "H:mm:ss"];

    /// <summary>Reads <c>17:00</c>, which is in UTC, or <c>17:00 America/New_York</c>. Null if it is neither.</summary>
    public static DailyReset? Parse(string text)
    {
        var (parts, zone) = (text.Split(' ', 2, StringSplitOptions.TrimEntries), TimeZoneInfo.Utc);
        return TimeOnly.TryParseExact(parts[0], Forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            && (parts.Length == 1 || TimeZoneInfo.TryFindSystemTimeZoneById(parts[1], out zone))
                ? new DailyReset(time, zone)
                : null;
    }

    // By days and not by instants, so that an hour which daylight saving skips or repeats still brings one reset.
    public bool IsDue(DateTimeOffset lastReset, DateTimeOffset now) => DayOf(now) > DayOf(lastReset);

    private DateTime DayOf(DateTimeOffset instant) =>
        (TimeZoneInfo.ConvertTime(instant, Zone).DateTime - Time.ToTimeSpan()).Date;
}
