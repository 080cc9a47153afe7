using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Binary;

/// <summary>A row of the answer to an instruments query.</summary>
internal static class InstrumentCodec
{
    public static void Write(ByteWriter writer, Instrument instrument)
    {
        var bytes = writer.Begin();
        bytes.Byte(0);
        bytes.Symbol(Symbol.From(instrument.Symbol));
        bytes.Amount(Amount.From(instrument.Tick));
        bytes.Amount(Amount.From(instrument.Lot));
        bytes.Amount(Amount.From(instrument.MinPrice));
        bytes.Amount(Amount.From(instrument.MaxPrice));
        bytes.Amount(Amount.From(instrument.MaxQuantity));
        bytes.Byte(instrument.IsHalted ? (byte)1 : (byte)0);
        if (instrument is { Base: { } traded, Quote: { } quote })
        {
            bytes.Name(traded.Name);
            bytes.Byte((byte)traded.Decimals);
            bytes.Name(quote.Name);
            bytes.Byte((byte)quote.Decimals);
            bytes.Amount(Amount.From(instrument.MakerFee));
            bytes.Amount(Amount.From(instrument.TakerFee));
        }
        if (instrument is not { Phase: TradingPhase.Continuous, Schedule: null, Collar: null })
        {
            // An empty name stands for no assets.
            if (instrument.Base is null)
                bytes.Byte(0);
            bytes.Byte((byte)instrument.Phase);
            bytes.Name(instrument.Schedule);
            bytes.Amount(Amount.From(instrument.Collar));
            bytes.Signed(instrument.CollarSeconds ?? 0);
        }
        writer.EndRecord(bytes);
    }

    public static Instrument Read(ReadOnlySpan<byte> record)
    {
        var reader = new ByteReader(record);
        var instrument = new Instrument
        {
            Symbol = reader.Symbol().ToString(),
            Tick = reader.Amount().ToDecimal(),
            Lot = reader.Amount().ToDecimal(),
            MinPrice = reader.Amount().ToDecimal(),
            MaxPrice = reader.Amount().ToDecimal(),
            MaxQuantity = reader.Amount().ToDecimal(),
            IsHalted = reader.Flag(),
        };
        if (reader.HasMore && reader.Name() is { Length: > 0 } traded)
        {
            instrument = instrument with
            {
                Base = new Asset(traded, reader.Byte()),
                Quote = new Asset(reader.Name(), reader.Byte()),
                MakerFee = reader.Amount().ToDecimal(),
                TakerFee = reader.Amount().ToDecimal(),
            };
        }
        return !reader.HasMore ? instrument : instrument with
        {
            Phase = (TradingPhase)reader.Byte(),
            Schedule = reader.Name() is { Length: > 0 } schedule ? schedule : null,
            Collar = reader.Amount().ToNullableDecimal(),
            CollarSeconds = reader.Count() is > 0 and var seconds ? seconds : null,
        };
    }
}
