using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Rules;

/// <summary>What starts an instrument's calls by itself. The default is nothing.</summary>
/// <param name="Schedule">Only its name: the changes of phase are journaled, so a replay needs no more.</param>
/// <param name="Collar">In percent of the last trade.</param>
/// <param name="CollarSeconds">How long a call lasts that the collar has started.</param>
internal readonly record struct DayTerms(string? Schedule, decimal? Collar, int CollarSeconds)
{
    public static DayTerms Read(ref ByteReader reader) => new(
        reader.Text() is { Length: > 0 } name ? name : null, reader.Amount().ToNullableDecimal(), reader.Count());

    public void Write(ByteWriter writer)
    {
        writer.Text(Schedule ?? "");
        writer.Amount(Amount.From(Collar));
        writer.Signed(CollarSeconds);
    }
}
