using System.Globalization;
using ActorExchange.Actors.Access;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Matching.Rules;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Actors.Settings;

/// <summary>Reads <c>exchange.schedules</c>, and an instrument's schedule and collar.</summary>
internal static class ScheduleSettings
{
    private const int DefaultCollarSeconds = 60, MaxCollarSeconds = 86_400;

    public static Dictionary<string, Schedule> Read(SettingsReader exchange)
    {
        var schedules = new Dictionary<string, Schedule>();
        foreach (var (name, block) in exchange.Named("schedules"))
        {
            schedules[name] = Symbol.From(name).IsValid && name != Change.Off
                ? ReadOne(block)
                : throw block.Bad("a schedule's name has 1 to 32 printable ASCII characters, and is not 'off'");
        }
        return schedules;
    }

    public static DayTerms ReadTerms(SettingsReader instrument, IReadOnlyDictionary<string, Schedule> schedules)
    {
        var schedule = IsOn("schedule") ? instrument.Text("schedule") : null;
        if (schedule is not null && !schedules.ContainsKey(schedule))
            throw instrument.Expected("schedule", "in exchange.schedules");
        var seconds = instrument.Has("collar-seconds")
            ? instrument.Count("collar-seconds", max: MaxCollarSeconds)
            : DefaultCollarSeconds;
        if (instrument.Has("collar-seconds") && !instrument.Has("collar"))
            throw instrument.Bad("collar", "is missing, though there is a collar-seconds");
        var percent = IsOn("collar") ? instrument.Percent("collar") : 0;
        return percent == 0 ? new DayTerms(schedule, Collar: null, CollarSeconds: 0)
            : Collar.IsValid(percent) ? new DayTerms(schedule, percent, seconds)
            : throw instrument.Expected("collar", Collar.Rule);

        bool IsOn(string key) => instrument.Has(key) && instrument.Text(key) != Change.Off;
    }

    private static Schedule ReadOne(SettingsReader block)
    {
        block.Only("zone", "days", "holidays", "opening-call", "open", "closing-call", "close");
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(block.Text("zone"), out var zone))
            throw block.Expected("zone", "a time zone that this machine knows, like UTC or America/New_York");
        var days = block.Has("days") ? block.List("days") : ["mon", "tue", "wed", "thu", "fri"];
        if (days.Length == 0)
            throw block.Bad("days", "is empty, so it would never open");
        var holidays = block.Has("holidays") ? block.List("holidays") : [];
        return new Schedule(
            zone,
            [.. days.Select(day => DayIn(block, day))],
            [.. holidays.Select(date => DateIn(block, date))],
            [.. TimesIn(block)]);
    }

    private static IEnumerable<(TimeOnly, TradingPhase)> TimesIn(SettingsReader block)
    {
        (string Key, TradingPhase Phase)[] changes =
        [
            ("opening-call", TradingPhase.Call), ("open", TradingPhase.Continuous),
            ("closing-call", TradingPhase.Call), ("close", TradingPhase.Closed),
        ];
        (string Key, TimeOnly Time)? earlier = null;
        foreach (var (key, phase) in changes.Where(one => one.Phase != TradingPhase.Call || block.Has(one.Key)))
        {
            if (!TimeOnly.TryParseExact(
                block.Text(key), ["H:mm", "H:mm:ss"], CultureInfo.InvariantCulture, 0, out var time))
                throw block.Expected(key, "a time in quotes, like \"09:30\"");
            if (earlier is var (before, then) && time <= then)
                throw block.Expected(key, $"after {before}, {block.Text(before)}, on the same day");
            earlier = (key, time);
            yield return (time, phase);
        }
    }

    private static DayOfWeek DayIn(SettingsReader block, string word) =>
        Array.FindIndex(
            Enum.GetNames<DayOfWeek>(), name => CommandText.Is(word, name) || CommandText.Is(word, name[..3]))
            is >= 0 and var day
            ? (DayOfWeek)day
            : throw block.Bad("days", $"{LineReader.Quote(word)} is not a day of the week, like mon or monday");

    private static DateOnly DateIn(SettingsReader block, string text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw block.Bad("holidays", $"{LineReader.Quote(text)} is not a date like 2030-12-25");
}
