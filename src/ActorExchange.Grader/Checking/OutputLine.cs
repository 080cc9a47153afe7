using System.Globalization;
using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Checking;

internal enum Outcome
{
    BuyRested,
    SellRested,
    Traded,
    CancelAccepted,
    CancelRejected,
}

/// <summary>A line that an engine printed.</summary>
/// <param name="Outcome">What it reports.</param>
/// <param name="Id">The id in the command that it answers. For a trade, that is the incoming order.</param>
internal readonly record struct OutputLine(Outcome Outcome, uint Id)
{
    private const int MostFields = 8;

    /// <summary>Its place in the output as printed, from 1.</summary>
    public int Number { get; init; }

    public Ticker Symbol { get; init; }

    public uint RestingId { get; init; }

    public uint ExecutionId { get; init; }

    public uint Price { get; init; }

    public uint Count { get; init; }

    /// <summary>When it took effect. Of the two times in the 2022 form, this is the second.</summary>
    public long Time { get; init; }

    public bool AnswersCancel => Outcome is Outcome.CancelAccepted or Outcome.CancelRejected;

    /// <summary>Returns null for text that is no line of the protocol.</summary>
    public static OutputLine? Parse(ReadOnlySpan<char> text, int number)
    {
        Span<Range> at = stackalloc Range[MostFields + 1];
        var count = Split(text, at);
        if (count < 4 || !TryNumber(text[at[1]], out var id))
            return null;

        var (parsed, firstTime) = text[at[0]] switch
        {
            "B" => (ParseRest(Outcome.BuyRested, id, text, at), 5),
            "S" => (ParseRest(Outcome.SellRested, id, text, at), 5),
            "E" => (ParseTrade(id, text, at), 6),
            "X" when text[at[2]] is "A" => (new OutputLine(Outcome.CancelAccepted, id), 3),
            "X" when text[at[2]] is "R" => (new OutputLine(Outcome.CancelRejected, id), 3),
            _ => (null, 0),
        };
        return parsed is { } line && count - firstTime is 1 or 2
            && TryTime(text[at[firstTime]], out _) && TryTime(text[at[count - 1]], out var time)
            ? line with { Number = number, Time = time }
            : null;
    }

    public override string ToString() => Outcome switch
    {
        Outcome.BuyRested => $"B {Id} {Symbol} {Price} {Count} {Time}",
        Outcome.SellRested => $"S {Id} {Symbol} {Price} {Count} {Time}",
        Outcome.Traded => $"E {RestingId} {Id} {ExecutionId} {Price} {Count} {Time}",
        Outcome.CancelAccepted => $"X {Id} A {Time}",
        _ => $"X {Id} R {Time}",
    };

    private static int Split(ReadOnlySpan<char> text, Span<Range> fields)
    {
        var count = 0;
        for (int start = 0, end = 0; end <= text.Length && count < fields.Length; end++)
        {
            if (end < text.Length && text[end] is not (' ' or '\t'))
                continue;
            if (end > start)
                fields[count++] = start..end;
            start = end + 1;
        }

        return count;
    }

    private static OutputLine? ParseRest(Outcome outcome, uint id, ReadOnlySpan<char> text, Span<Range> at) =>
        Ticker.Parse(text[at[2]]) is { } symbol
        && TryNumber(text[at[3]], out var price) && TryNumber(text[at[4]], out var count)
            ? new OutputLine(outcome, id) { Symbol = symbol, Price = price, Count = count }
            : null;

    private static OutputLine? ParseTrade(uint restingId, ReadOnlySpan<char> text, Span<Range> at) =>
        TryNumber(text[at[2]], out var id) && TryNumber(text[at[3]], out var execution)
        && TryNumber(text[at[4]], out var price) && TryNumber(text[at[5]], out var count)
            ? new(Outcome.Traded, id) { RestingId = restingId, ExecutionId = execution, Price = price, Count = count }
            : null;

    private static bool TryNumber(ReadOnlySpan<char> text, out uint number) =>
        uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out number);

    private static bool TryTime(ReadOnlySpan<char> text, out long time) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out time);
}
