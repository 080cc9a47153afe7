using ActorExchange.Matching;

namespace ActorExchange.Actors.Rules;

/// <summary>Trading hours: on which days, and at which times of a zone's clock, each phase begins.</summary>
/// <param name="zone">Whose clock.</param>
/// <param name="days">At least one.</param>
/// <param name="holidays">Dates in that zone.</param>
/// <param name="times">In order. The last is the close.</param>
internal sealed class Schedule(
    TimeZoneInfo zone, HashSet<DayOfWeek> days, HashSet<DateOnly> holidays, (TimeOnly Time, TradingPhase Phase)[] times)
{
    /// <param name="time">UTC ticks, as everywhere here.</param>
    public TradingPhase PhaseAt(long time) => ChangesAround(time)
        .TakeWhile(change => change.Time <= time).Select(change => change.Phase).LastOrDefault(TradingPhase.Closed);

    public long NextChangeAfter(long time) => ChangesAround(time).First(change => change.Time > time).Time;

    /// <summary>From the day before, without end.</summary>
    private IEnumerable<(long Time, TradingPhase Phase)> ChangesAround(long time)
    {
        var now = TimeZoneInfo.ConvertTimeFromUtc(new DateTime(time, DateTimeKind.Utc), zone);
        for (var day = DateOnly.FromDateTime(now).AddDays(-1); ; day = day.AddDays(1))
        {
            foreach (var (clock, phase) in days.Contains(day.DayOfWeek) && !holidays.Contains(day) ? times : [])
                yield return (FirstReached(day.ToDateTime(clock)), phase);
        }
    }

    // A time that daylight saving repeats counts the first time, and one that it skips when the clock has jumped.
    private long FirstReached(DateTime local)
    {
        while (zone.IsInvalidTime(local))
            local = local.AddSeconds(60 - local.Second);
        var offset = zone.IsAmbiguousTime(local) ? zone.GetAmbiguousTimeOffsets(local).Max() : zone.GetUtcOffset(local);
        return (local - offset).Ticks;
    }
}
