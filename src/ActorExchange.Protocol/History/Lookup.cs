using ActorExchange.Protocol.Binary;

namespace ActorExchange.Protocol.History;

/// <summary>A <see cref="HistoryQuery"/> as one partition gets it.</summary>
/// <param name="From">UTC ticks, included.</param>
/// <param name="To">UTC ticks, left out.</param>
/// <param name="Before">Only rows with a lower number. Numbers rise with time, and are above 0.</param>
/// <param name="Limit">The most rows.</param>
internal sealed record Lookup(long From, long To, long Before, int Limit)
{
    public const int MaxLimit = 1000;
    public const string IntervalRule =
        "an interval is a whole number of seconds that divides a day, such as 1s, 5m, 4h or 1d";

    public bool IsValid => this is { From: >= 0, To: >= 0, Before: >= 0, Limit: > 0 and <= MaxLimit };

    public static bool IsInterval(long seconds) => seconds > 0 && TimeSpan.SecondsPerDay % seconds == 0;

    public static Lookup Read(ref ByteReader reader) =>
        new(reader.Signed(), reader.Signed(), reader.Signed(), reader.Count());

    public void Write(ByteWriter writer) => Array.ForEach([From, To, Before, Limit], writer.Signed);
}

/// <summary>A row of history, as it is stored and sent.</summary>
/// <param name="Number">Its place among the rows of its kind and owner.</param>
/// <param name="Time">UTC ticks.</param>
/// <param name="Bytes">The rest, in one of the forms of <see cref="HistoryCodec"/> or as a report.</param>
internal readonly record struct HistoryRow(long Number, long Time, ReadOnlyMemory<byte> Bytes);

/// <summary>One partition's answer to a <see cref="Lookup"/>.</summary>
/// <param name="Rows">Newest first.</param>
/// <param name="HasMore">Whether older rows follow. If so, there is at least one row here.</param>
internal sealed record LookupAnswer(List<HistoryRow> Rows, bool HasMore)
{
    /// <summary>If an order was asked for and found, its state. The rows are then its fills.</summary>
    public ReadOnlyMemory<byte> Order { get; init; }

    public static LookupAnswer Read(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes);
        var answer = new LookupAnswer([], reader.Flag()) { Order = reader.Bytes().ToArray() };
        for (var left = reader.Count(); left > 0; left--)
            answer.Rows.Add(new(reader.Signed(), reader.Fixed(), reader.Bytes().ToArray()));
        return answer;
    }

    public ReadOnlyMemory<byte> ToBytes()
    {
        var writer = new ByteWriter();
        writer.Flag(HasMore);
        writer.Bytes(Order.Span);
        writer.Signed(Rows.Count);
        foreach (var (number, time, bytes) in Rows)
        {
            writer.Signed(number);
            writer.Fixed(time);
            writer.Bytes(bytes.Span);
        }
        return writer.Written;
    }
}
