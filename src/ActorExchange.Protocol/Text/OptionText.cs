using ActorExchange.Protocol.Packed;
using static ActorExchange.Protocol.Text.CommandText;

namespace ActorExchange.Protocol.Text;

/// <summary>Reads the options that follow an order's quantity.</summary>
internal static class OptionText
{
    public static void ReadAll(scoped ref Words words, ref PackedCommand order)
    {
        var given = 0UL;
        while (words.Next() is { IsEmpty: false } word)
        {
            var equals = word.IndexOf('=');
            var index = IndexOf(equals < 0 ? word : word[..equals], hasValue: equals >= 0);
            if (index < 0)
                throw Unknown("option", word, OneOf(OrderOptions.All.Where(known => known.IsInText).Select(Spelling)));
            Apply(OrderOptions.All[index], word[(equals + 1)..], ref words, ref order);
            if (equals >= 0 && (given & (1UL << index)) != 0)
                throw new FormatException($"the option {LineReader.Quote(word[..(equals + 1)])} is given twice");
            given |= 1UL << index;
        }
    }

    private static int IndexOf(ReadOnlySpan<char> name, bool hasValue)
    {
        for (var index = 0; index < OrderOptions.All.Count; index++)
        {
            var option = OrderOptions.All[index];
            if (option.IsInText && Is(name, option.Name))
                return (option is SwitchOption) == hasValue ? -1 : index;
        }
        return -1;
    }

    private static void Apply(
        OrderOption option, ReadOnlySpan<char> value, scoped ref Words words, ref PackedCommand order)
    {
        switch (option)
        {
            case SwitchOption onOff:
                onOff.TurnOn(ref order);
                break;
            case NumberOption number:
                number.Set(ref order, Number(value, option.Noun));
                break;
            case TimeOption time:
                time.Set(ref order, Time(value, ref words));
                break;
            case ChoiceOption choice:
                choice.Set(ref order, Chosen(choice, value));
                break;
        }
    }

    private static string Spelling(OrderOption option) => option is SwitchOption ? option.Name : option.Name + "=";

    private static string OneOf(IEnumerable<string> words) =>
        $"{string.Join(", ", words.SkipLast(1))} or {words.Last()}";

    private static byte Chosen(ChoiceOption option, ReadOnlySpan<char> given)
    {
        foreach (var (word, value) in option.Choices)
        {
            if (Is(given, word))
                return value;
        }
        throw Unknown(option.Noun, given, OneOf(option.Choices.Select(choice => choice.Word)));
    }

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
