using System.Buffers;
using System.Globalization;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Scripts;

/// <summary>Takes the fields of a script line from left to right, up to a comment.</summary>
internal ref struct Fields(ReadOnlySpan<char> line, LineReader source)
{
    private static readonly SearchValues<char> ThreadListCharacters = SearchValues.Create("0123456789,- \t");

    private ReadOnlySpan<char> rest = line.TrimStart();

    public readonly bool IsEmpty => rest is [] or ['#', ..];

    public readonly bool StartsWithDigit => rest is [>= '0' and <= '9', ..];

    public ReadOnlySpan<char> Word() => Take(rest.IndexOfAny(" \t#"));

    /// <summary>A word in a symbol's place. There alone, '#' is a character like any other.</summary>
    public ReadOnlySpan<char> RawWord() => Take(rest.IndexOfAny(' ', '\t'));

    public uint Number(string name, uint least = 0, uint most = uint.MaxValue)
    {
        var word = Word();
        return uint.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            && number >= least && number <= most
            ? number
            : throw Expected($"{name} from {least} to {most}", word);
    }

    public Ticker Symbol()
    {
        var word = RawWord();
        return Ticker.Parse(word)
            ?? throw Expected($"a symbol of 1 to {Ticker.MaxLength} printable ASCII characters", word);
    }

    /// <summary>Takes a prefix such as <c>0,2,4-7</c>. No prefix means every thread.</summary>
    public int[] Threads(int count)
    {
        if (!StartsWithDigit)
            return [.. Enumerable.Range(0, count)];

        var list = Take(rest.IndexOfAnyExcept(ThreadListCharacters)).TrimEnd();
        if (TryThread(list, out var only) && only < count)
            return [only];

        var threads = new SortedSet<int>();
        foreach (var part in list.Split(','))
        {
            var range = list[part];
            var dash = range.IndexOf('-');
            if (!TryThread(dash < 0 ? range : range[..dash], out var first)
                || !TryThread(range[(dash + 1)..], out var last) || first > last)
                throw Expected("threads such as 3 or 0,2,4-7", list);
            if (last >= count)
                throw source.Error($"there is no thread {last}: the script has threads 0 to {count - 1}");
            threads.UnionWith(Enumerable.Range(first, last - first + 1));
        }

        return [.. threads];
    }

    public readonly void End()
    {
        if (!IsEmpty)
            throw Expected("the end of the line", rest.TrimEnd());
    }

    public readonly InputException Expected(string what, ReadOnlySpan<char> found) =>
        source.Error($"expected {what}, but {(found.IsEmpty ? "the line ends" : $"found {LineReader.Quote(found)}")}");

    private static bool TryThread(ReadOnlySpan<char> text, out int thread) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out thread);

    private ReadOnlySpan<char> Take(int length)
    {
        var taken = length < 0 ? rest : rest[..length];
        rest = rest[taken.Length..].TrimStart();
        return taken;
    }
}
