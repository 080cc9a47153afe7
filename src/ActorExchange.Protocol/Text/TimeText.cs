using System.Globalization;
using System.Text.RegularExpressions;

namespace ActorExchange.Protocol.Text;

/// <summary>Reads ISO 8601 for every entry point, as databases, clocks and spreadsheets print it.</summary>
internal static partial class TimeText
{
    private const int FractionDigits = 7;

    /// <summary>UTC ticks, above 0. With no offset the time is UTC, and a date alone is the start of its day.</summary>
    /// <exception cref="FormatException">The text is no time; the message gives the cause.</exception>
    public static long Parse(string text)
    {
        if (Pattern().Match(text.Trim()) is not { Success: true, Groups: var parts })
            throw Bad("is not ISO 8601, like 2030-01-31T16:00:00Z");

        // Clocks such as `date` print nanoseconds; the exchange keeps tenths of microseconds.
        var fraction = parts["fraction"].Value.PadRight(FractionDigits, '0')[..FractionDigits];
        var time = new TimeSpan(Part("hour"), Part("minute"), Part("second")) + new TimeSpan(Whole(fraction));
        var offset = new TimeSpan(Part("hours"), Part("minutes"), 0);
        if (time > TimeSpan.FromDays(1) || offset > TimeSpan.FromHours(14)
            || !DateOnly.TryParseExact(
                $"{Part("year"):D4}-{Part("month")}-{Part("day")}", "yyyy-M-d", CultureInfo.InvariantCulture, default,
                out var date))
        {
            throw Bad("does not exist: its month, day, hour or offset is out of range");
        }

        var ticks = date.ToDateTime(default).Ticks + (parts["sign"].Value == "-" ? time + offset : time - offset).Ticks;
        return Math.Clamp(ticks, 1, DateTime.MaxValue.Ticks);

        int Part(string name) => parts[name].Success ? Whole(parts[name].Value) : 0;

        FormatException Bad(string cause) => new($"the time {LineReader.Quote(text)} {cause}");
    }

    private static int Whole(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    // An hour alone needs its T, or a stray number after a date would be taken for one.
    [GeneratedRegex(
        """
        ^(?<year>[0-9]{4})
        ( (?<mark>[-/]) (?<month>[0-9]{1,2}) \k<mark> (?<day>[0-9]{1,2}) | (?<month>[0-9]{2}) (?<day>[0-9]{2}) )
        (
          ( (T|\ +) (?<hour>[0-9]{1,2}) : (?<minute>[0-5][0-9]) ( : (?<second>[0-5][0-9]) ([.,](?<fraction>[0-9]*))? )?
          | T (?<hour>[0-9]{2}) ( (?<minute>[0-5][0-9]) ( (?<second>[0-5][0-9]) ([.,](?<fraction>[0-9]+))? )? )?
          )
          ( \ * ( Z | UTC | GMT | (?<sign>[-+]) (?<hours>[0-9]{2}|[0-9]) (:?(?<minutes>[0-5][0-9]))? ) )?
        )?\z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
        | RegexOptions.CultureInvariant)]
    private static partial Regex Pattern();
}
