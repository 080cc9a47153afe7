using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Binary;

/// <summary>A row of the answer to an instruments query.</summary>
internal static class InstrumentCodec
{
    public static void Write(ByteWriter writer, Instrument instrument)
    {
        var start = writer.BeginRecord();
        writer.Symbol(Symbol.From(instrument.Symbol));
        writer.Amount(Amount.From(instrument.Tick));
        writer.Amount(Amount.From(instrument.Lot));
        writer.Amount(Amount.From(instrument.MinPrice));
        writer.Amount(Amount.From(instrument.MaxPrice));
        writer.Amount(Amount.From(instrument.MaxQuantity));
        writer.Flag(instrument.IsHalted);
        writer.EndRecord(start);
    }

    public static Instrument Read(ReadOnlySpan<byte> record)
    {
        var reader = new ByteReader(record);
        return new Instrument
        {
            Symbol = reader.Symbol().ToString(),
            Tick = reader.Amount().ToDecimal(),
            Lot = reader.Amount().ToDecimal(),
            MinPrice = reader.Amount().ToDecimal(),
            MaxPrice = reader.Amount().ToDecimal(),
            MaxQuantity = reader.Amount().ToDecimal(),
            IsHalted = reader.Flag(),
        };
    }
}
