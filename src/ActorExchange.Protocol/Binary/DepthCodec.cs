using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Binary;

/// <summary>The answer to a <see cref="DepthRequest"/>. Release 0.1.0 neither reads nor writes its phase.</summary>
internal static class DepthCodec
{
    public static void Write(ByteWriter writer, Depth depth)
    {
        WriteLevels(writer, depth.Bids);
        WriteLevels(writer, depth.Asks);
        writer.Flag(depth.IsHalted);
        if (depth.Phase != TradingPhase.Continuous)
            writer.Byte((byte)depth.Phase);
        if (depth.Indicative is var (price, volume, surplus))
            Array.ForEach([price, volume, surplus], number => writer.Amount(Amount.From(number)));
    }

    public static Depth Read(ref ByteReader reader) =>
        new(ReadLevels(ref reader), ReadLevels(ref reader), reader.Flag())
        {
            Phase = reader.HasMore ? (TradingPhase)reader.Byte() : TradingPhase.Continuous,
            Indicative = reader.HasMore
                ? new(reader.Amount().ToDecimal(), reader.Amount().ToDecimal(), reader.Amount().ToDecimal())
                : null,
        };

    private static void WriteLevels(ByteWriter writer, IReadOnlyList<DepthLevel> levels)
    {
        writer.Signed(levels.Count);
        foreach (var level in levels)
        {
            writer.Amount(Amount.From(level.Price));
            writer.Amount(Amount.From(level.Quantity));
        }
    }

    private static List<DepthLevel> ReadLevels(ref ByteReader reader)
    {
        var levels = new List<DepthLevel>();
        for (var left = reader.Count(); left > 0; left--)
            levels.Add(new DepthLevel(reader.Amount().ToDecimal(), reader.Amount().ToDecimal()));
        return levels;
    }
}
