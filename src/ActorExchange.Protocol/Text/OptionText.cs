using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;
using static ActorExchange.Protocol.Text.CommandText;

namespace ActorExchange.Protocol.Text;

/// <summary>Reads the options that follow an order's quantity.</summary>
internal static class OptionText
{
    public static void Apply(ReadOnlySpan<char> option, scoped ref Words words, ref PackedCommand order)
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
            order.Flags |= OrderFlags.PostOnly;
        else if (Is(name, "show="))
            SetOnce(ref order.Show, Number(value, "shown quantity"), name);
        else if (Is(name, "stop="))
            SetOnce(ref order.Stop, Number(value, "stop price"), name);
        else if (Is(name, "stp="))
            SetOnce(ref order.SelfTradePrevention, Prevention(value), name);
        else if (Is(name, "until="))
            SetOnce(ref order.Until, Time(value, ref words), name);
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

    // A space may stand in place of the T, and before the offset. No option starts as those parts do.
    private static long Time(ReadOnlySpan<char> start, scoped ref Words words)
    {
        var text = start.ToString();
        while (new Words(words.Rest).Next() is var next && ContinuesTime(next))
            text = string.Concat(text, " ", words.Next());
        return TimeText.Parse(text);
    }

    private static bool ContinuesTime(ReadOnlySpan<char> word) =>
        word is [(>= '0' and <= '9') or '+' or '-', ..] || Is(word, "Z") || Is(word, "UTC") || Is(word, "GMT");
}
