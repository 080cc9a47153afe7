using ActorExchange.Actors.Durability;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.History;

/// <summary>
/// One instrument's trades and candles. Candles are kept for seconds, minutes and hours, and any other interval is
/// made of those. Each one's newest is still growing, so it is in the tape's own row with the count of trades.
/// </summary>
internal sealed class Tape(Symbol symbol)
{
    public static readonly (Shelf Shelf, long Seconds)[] Tiers =
        [(Shelf.Seconds, 1), (Shelf.Minutes, 60), (Shelf.Hours, 3600)];

    private readonly SeriesWriter?[] closed = new SeriesWriter?[Tiers.Length];
    private SeriesWriter? trades;
    private long count;

    // The trades of one second that are in no candle yet.
    private (long Second, decimal Open, decimal High, decimal Low, decimal Close, decimal Volume, long Trades) latest;

    /// <summary>The newest candle of each tier. All are null before the first trade.</summary>
    public Candle?[] Newest { get; } = new Candle?[Tiers.Length];

    public bool IsWriting => trades is not null;

    public static async Task<Tape> LoadAsync(IHistoryStore store, Symbol symbol)
    {
        var (tape, key) = (new Tape(symbol), KeyPrefix.Of(Shelf.Tapes, symbol).Bytes);
        if (await store.ReadAsync(new(key, key), most: 1) is not [var row])
            return tape;
        var reader = new ByteReader(row.Value.Span);
        tape.count = reader.Signed();
        for (var tier = 0; tier < Tiers.Length; tier++)
            tape.Newest[tier] = HistoryCodec.ReadCandle(reader.Bytes());
        return tape;
    }

    public static DateTimeOffset StartOf(DateTimeOffset time, long seconds) =>
        time.AddTicks(-(time.UtcTicks % (seconds * TimeSpan.TicksPerSecond)));

    public static Candle Join(Candle earlier, Candle later) => earlier with
    {
        High = Math.Max(earlier.High, later.High),
        Low = Math.Min(earlier.Low, later.Low),
        Close = later.Close,
        Volume = earlier.Volume + later.Volume,
        Trades = earlier.Trades + later.Trades,
    };

    /// <summary>A candle's number is the second in which it begins, and its time is its last moment.</summary>
    public static HistoryRow RowOf(Candle candle, long seconds)
    {
        var (bytes, start) = (new ByteWriter(96), candle.Time.UtcTicks);
        HistoryCodec.Write(bytes, candle);
        return new(start / TimeSpan.TicksPerSecond, start + (seconds * TimeSpan.TicksPerSecond) - 1, bytes.Written);
    }

    public void Add(long time, ReadOnlySpan<byte> trade, List<StoredRow> output)
    {
        (trades ??= new(KeyPrefix.Of(Shelf.Trades, symbol), output)).Add(++count, time, trade);
        var ((_, price, quantity), second) = (HistoryCodec.ReadTrade(trade), time / TimeSpan.TicksPerSecond);
        if (latest.Trades > 0 && latest.Second != second)
            FoldIn(output);
        if (latest.Trades++ == 0)
            (latest.Second, latest.Open, latest.High, latest.Low) = (second, price, price, price);
        (latest.High, latest.Low) = (Math.Max(latest.High, price), Math.Min(latest.Low, price));
        (latest.Close, latest.Volume) = (price, latest.Volume + quantity);
    }

    /// <summary>Ends a write that has added trades.</summary>
    public void Finish(List<StoredRow> output)
    {
        FoldIn(output);
        var state = new ByteWriter();
        state.Signed(count);
        for (var tier = 0; tier < Tiers.Length; tier++)
        {
            state.Bytes(RowOf(Newest[tier]!, Tiers[tier].Seconds).Bytes.Span);
            closed[tier]?.Finish();
            closed[tier] = null;
        }
        output.Add(new(KeyPrefix.Of(Shelf.Tapes, symbol).Bytes, StoredRow.Timeless, state.Written));
        trades!.Finish();
        trades = null;
    }

    private void FoldIn(List<StoredRow> output)
    {
        var (second, open, high, low, close, volume, traded) = latest;
        foreach (var (tier, (shelf, seconds)) in Tiers.Index())
        {
            var start = StartOf(HistoryCodec.TimeOf(second * TimeSpan.TicksPerSecond), seconds);
            var (before, added) = (Newest[tier], new Candle(start, open, high, low, close, volume, traded));
            Newest[tier] = before?.Time == start ? Join(before, added) : added;
            if (before is null || before.Time == start)
                continue;
            var row = RowOf(before, seconds);
            (closed[tier] ??= new(KeyPrefix.Of(shelf, symbol), output)).Add(row.Number, row.Time, row.Bytes.Span);
        }
        latest = default;
    }
}
