using ActorExchange.Matching;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Playback.Formats;

/// <summary>The cells of Databento's MBO schema, with prices and times either raw or readable.</summary>
internal sealed class DatabentoRows
{
    private const string MboType = "160";

    // As billionths, a smaller whole number would be a price under 0.001.
    private const long LeastRawPrice = 1_000_000;

    private static readonly string[] Usual =
    [
        "tsrecv", "tsevent", "rtype", "publisherid", "instrumentid", "action", "side", "price", "size", "channelid",
        "orderid", "flags", "tsindelta", "sequence", "symbol",
    ];

    private readonly CsvRows rows;
    private readonly bool hasHeader;
    private readonly int time, eventTime, publisher, instrument, action, side, price, size, id, flags, symbol;
    private bool? hasRawPrices;

    public DatabentoRows(CsvRows rows)
    {
        (this.rows, hasHeader) = (rows, rows.Find("action") >= 0);
        if (rows.Find("bidpx00", "depth") >= 0)
            throw rows.Error("this is Databento's data by price level: ask for the schema `mbo`");

        // A snapshot's ts_event is when each order was placed, so only ts_recv is in order.
        time = Find("tsrecv") is >= 0 and var received ? received : Need("ts_event");
        (action, side, price, size, id) = (Need("action"), Need("side"), Need("price"), Need("size"), Need("order_id"));
        (publisher, instrument, flags) = (Find("publisherid"), Find("instrumentid"), Find("flags"));
        (symbol, eventTime) = (Find("symbol"), Find("tsevent") is >= 0 and var matched ? matched : time);
    }

    public string Name => rows.Name;

    public string Symbol => Optional(symbol);

    public string Instrument => Optional(instrument);

    public string Publisher => Optional(publisher);

    /// <summary>The same for all the rows of one match, though they may be received apart.</summary>
    public string Event => rows[eventTime];

    public long Flags => flags < 0 ? 0 : rows.Whole(flags, "flags", 0, byte.MaxValue);

    public ulong Id => rows.Id(id);

    public long Size => rows.Whole(size, "size", 0, uint.MaxValue);

    public char Action => rows[action].ToUpperInvariant() is [var letter] && "ACMRTFN".Contains(letter)
        ? letter
        : throw rows.Bad(action, "action", "A, C, M, R, T, F or N");

    public Side? Side => rows[side] switch
    {
        "B" or "b" => Matching.Side.Buy,
        "A" or "a" => Matching.Side.Sell,
        "N" or "n" => null,
        _ => throw rows.Bad(side, "side", "A, B or N"),
    };

    private bool HasRawTime => !rows[time].AsSpan().ContainsAny(":-/");

    public static bool Recognizes(CsvRows first) =>
        (first.Find("action") >= 0 && first.Find("tsrecv", "tsevent") >= 0)
        || (first.Width >= Usual.Length - 1 && first[2] == MboType);

    public IEnumerable<DatabentoRows> Records() => rows.Records(hasHeader, NamedWidth()).Select(_ => this);

    public InputException Error(string cause) => rows.Error(cause);

    public long ReadTime()
    {
        if (HasRawTime)
            return rows.Whole(time, "time", 0, long.MaxValue) / TimeSpan.NanosecondsPerTick;
        try
        {
            return TimeText.Parse(rows[time]) - DateTime.UnixEpoch.Ticks;
        }
        catch (FormatException error)
        {
            throw rows.Error(error.Message);
        }
    }

    /// <summary>Null if it is undefined.</summary>
    public long? ReadPrice()
    {
        if (rows[price] is "" or "nan" or "NaN" or "9223372036854775807")
            return null;
        var number = rows.Number(price, "price");
        if (number == 0)
            return 0;

        // A spreadsheet saves 13.000000000 as 13, so the first price decides for all.
        hasRawPrices ??= number.Scale == 0 && (HasRawTime || Math.Abs(number) >= LeastRawPrice);
        if (hasRawPrices.Value)
            return rows.Whole(price, "price in billionths", -Prices.Max, Prices.Max);
        return Math.Abs(number) < Prices.One && decimal.IsInteger(number * Prices.One)
            ? (long)(number * Prices.One)
            : throw rows.Bad(price, "price", "a number with up to nine digits on each side of its point");
    }

    private int NamedWidth()
    {
        var width = rows.Width;
        while (hasHeader && rows[width - 1].Length == 0)
            width--;
        return width;
    }

    private string Optional(int column) => column < 0 ? "" : rows[column];

    private int Find(string name) =>
        hasHeader ? rows.Find(name) : Array.IndexOf(Usual, name, 0, Math.Min(rows.Width, Usual.Length));

    private int Need(string name) => Find(name.Replace("_", "", StringComparison.Ordinal)) is >= 0 and var column
        ? column
        : throw rows.Error($"the header has no column {name}");
}
