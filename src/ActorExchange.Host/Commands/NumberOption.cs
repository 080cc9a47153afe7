using System.CommandLine;
using System.Globalization;
using System.Numerics;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Commands;

/// <summary>An option of whole numbers, which says what it takes when it is given anything else.</summary>
internal sealed class NumberOption : Option<string>
{
    public NumberOption(string name, string helpName, string description, string fallback)
        : base(name) => (HelpName, Description, DefaultValueFactory) = (helpName, description, _ => fallback);

    public T Number<T>(ParseResult given, T least, T most)
        where T : struct, IBinaryInteger<T> =>
        Parse<T>(given.GetRequiredValue(this)) is { } number && number >= least && number <= most
            ? number
            : throw Expected(given, $"a number from {least} to {most}");

    /// <summary>Numbers with commas between them.</summary>
    public int[] List(ParseResult given, int least, int most) => Array.ConvertAll(
        Split(given, ','),
        number => number >= least && number <= most
            ? (int)number
            : throw Expected(given, $"numbers from {least} to {most}, with commas between them"));

    /// <summary>A range such as <c>95-105</c>, or one number for both ends.</summary>
    public (uint Least, uint Most) Range(ParseResult given) => Split(given, '-') switch
    {
        [{ } only] => (only, only),
        [{ } least, { } most] => (least, most),
        _ => throw Expected(given, $"a range such as 95-105, up to {uint.MaxValue}"),
    };

    public (uint, uint, uint) Weights(ParseResult given) => Split(given, ':') is [{ } first, { } second, { } third]
        ? (first, second, third)
        : throw Expected(given, "three weights such as 40:40:20");

    private static T? Parse<T>(string text)
        where T : struct, IBinaryInteger<T> =>
        T.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    private uint?[] Split(ParseResult given, char separator) =>
        [.. given.GetRequiredValue(this).Split(separator).Select(Parse<uint>)];

    private InputException Expected(ParseResult given, string what) =>
        new($"{Name} takes {what}, not {LineReader.Quote(given.GetRequiredValue(this))}");
}
