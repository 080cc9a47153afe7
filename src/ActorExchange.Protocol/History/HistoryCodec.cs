using ActorExchange.Matching;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.History;

/// <summary>The bytes of each kind of <see cref="HistoryRow"/>. A reader ignores what follows its fields.</summary>
internal static class HistoryCodec
{
    public static void WriteTrade(ByteWriter writer, in PackedReport trade)
    {
        var bytes = writer.Begin();
        bytes.Byte(0);
        bytes.Byte((byte)trade.Side);
        bytes.Amount(trade.Price);
        bytes.Amount(trade.Quantity);
        writer.EndRecord(bytes);
    }

    public static (Side Side, decimal Price, decimal Quantity) ReadTrade(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes);
        return ((Side)reader.Byte(), reader.Amount().ToDecimal(), reader.Amount().ToDecimal());
    }

    public static void Write(ByteWriter writer, Candle candle)
    {
        writer.Fixed(candle.Time.UtcTicks);
        foreach (var number in (ReadOnlySpan<decimal>)[candle.Open, candle.High, candle.Low, candle.Close])
            writer.Amount(Amount.From(number));
        Write(writer, candle.Volume);
        writer.Signed(candle.Trades);
    }

    public static Candle ReadCandle(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes);
        return new(
            TimeOf(reader.Fixed()),
            Open: reader.Amount().ToDecimal(),
            High: reader.Amount().ToDecimal(),
            Low: reader.Amount().ToDecimal(),
            Close: reader.Amount().ToDecimal(),
            ReadDecimal(ref reader),
            reader.Signed());
    }

    public static void Write(ByteWriter writer, PastOrder order)
    {
        CommandCodec.Write(writer, order.Placed.Pack());
        writer.Fixed(order.Time.UtcTicks);
        writer.Fixed(order.Updated.UtcTicks);
        writer.Byte((byte)order.Status);
        writer.Byte((byte)order.Reason);
        writer.Amount(Amount.From(order.Price));
        writer.Amount(Amount.From(order.Open));
        Write(writer, order.Filled);
        if (order.Filled != 0)
            Write(writer, order.AveragePrice.GetValueOrDefault());
    }

    public static PastOrder ReadOrder(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes);
        var order = new PastOrder
        {
            Placed = ReadPlaced(ref reader),
            Time = TimeOf(reader.Fixed()),
            Updated = TimeOf(reader.Fixed()),
            Status = (OrderStatus)reader.Byte(),
            Reason = (Reason)reader.Byte(),
            Price = reader.Amount().ToNullableDecimal(),
            Open = reader.Amount().ToDecimal(),
            Filled = ReadDecimal(ref reader),
        };
        return order.Filled == 0 ? order : order with { AveragePrice = ReadDecimal(ref reader) };
    }

    public static PlaceOrder ReadPlaced(ref ByteReader reader)
    {
        CommandCodec.Read(ref reader, out var sent);
        var symbol = sent.Symbol.IsValid ? sent.Symbol.ToString() : "";
        foreach (var option in OrderOptions.All.OfType<NumberOption>())
            option.Set(ref sent, Known(option.Get(sent)));
        (sent.Price, sent.Quantity) = (Known(sent.Price), Known(sent.Quantity));
        sent.Until = Math.Clamp(sent.Until, 0, DateTimeOffset.MaxValue.UtcTicks);
        return new PlaceOrder(sent.Id, symbol, sent.Side, sent.Price.ToNullableDecimal(), sent.Quantity.ToDecimal())
            .WithOptionsOf(sent);
    }

    public static DateTimeOffset TimeOf(long ticks) => new(ticks, TimeSpan.Zero);

    private static Amount Known(Amount sent) => sent == Amount.OutOfRange ? new Amount(0) : sent;

    // A sum can have more digits than an amount holds. Like one, it is sent without trailing zeros.
    private static void Write(ByteWriter writer, decimal sum)
    {
        foreach (var part in decimal.GetBits(sum / 1.0000000000000000000000000000m))
            writer.Unsigned((uint)part);
    }

    private static decimal ReadDecimal(ref ByteReader reader) =>
        new([(int)reader.Unsigned(), (int)reader.Unsigned(), (int)reader.Unsigned(), (int)reader.Unsigned()]);
}
