using System.Globalization;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;
using static ActorExchange.Protocol.Text.CommandText;

namespace ActorExchange.Protocol.Text;

/// <summary>Reads the options that follow an order's quantity.</summary>
internal static class OptionText
{
    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd", "yyyyMMdd'T'HHmmssK",
    ];

    public static void Apply(ReadOnlySpan<char> option, ref PackedCommand order)
    {
        var equals = option.IndexOf('=');
        var name = equals < 0 ? option : option[..(equals + 1)];
        var value = option[name.Length..];

        // Both ioc and fok make a value that is neither, which the exchange rejects as `options`.
        if (Is(name, "ioc"))
            order.TimeInForce |= TimeInForce.ImmediateOrCancel;
        else if (Is(name, "fok"))
            order.TimeInForce |= TimeInForce.FillOrKill;
        else if (Is(name, "post"))
            order.PostOnly = true;
        else if (Is(name, "show="))
            SetOnce(ref order.Show, Number(value, "shown quantity"), name);
        else if (Is(name, "stop="))
            SetOnce(ref order.Stop, Number(value, "stop price"), name);
        else if (Is(name, "stp="))
            SetOnce(ref order.SelfTradePrevention, Prevention(value), name);
        else if (Is(name, "until="))
            SetOnce(ref order.Until, Time(value), name);
        else
            throw Unknown("option", option, "ioc, fok, post, show=, stop=, stp= or until=");
    }

    private static void SetOnce<T>(ref T field, T value, ReadOnlySpan<char> name)
        where T : struct
    {
        if (!EqualityComparer<T>.Default.Equals(field, default))
            throw new FormatException($"the option {LineReader.Quote(name)} is given twice");
        field = value;
    }

    private static SelfTradePrevention Prevention(ReadOnlySpan<char> value) =>
        Is(value, "newest") ? SelfTradePrevention.CancelNewest
        : Is(value, "oldest") ? SelfTradePrevention.CancelOldest
        : Is(value, "both") ? SelfTradePrevention.CancelBoth
        : throw Unknown("stp mode", value, "newest, oldest or both");

    public static long Time(ReadOnlySpan<char> value)
    {
        var text = value.ToString().ToUpperInvariant();

        // Clocks such as `date` print nanoseconds; the exchange keeps tenths of microseconds.
        if (text.IndexOf('.', StringComparison.Ordinal) is >= 0 and var point)
        {
            while (point + 8 < text.Length && !text.AsSpan(point + 1, 8).ContainsAnyExceptInRange('0', '9'))
                text = text.Remove(point + 8, 1);
        }
        return DateTimeOffset.TryParseExact(
            text, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? Math.Max(time.UtcTicks, 1)
            : throw new FormatException(
                $"the time {LineReader.Quote(value)} is not ISO 8601, like 2030-01-31T16:00:00Z");
    }
}
