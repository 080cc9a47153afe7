using System.Globalization;
using System.Text.RegularExpressions;
using ActorExchange.Matching;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Playback.Formats;

/// <summary>A LOBSTER message file, with the orderbook file of the same name if that lies beside it.</summary>
internal sealed partial class LobsterReader : IRecordReader
{
    private const int MaxWidth = 8;
    private const int MaxSeconds = 1_000_000;

    private static readonly string[][] Headings =
    [
        ["time", "timestamp", "seconds", "timesec"], ["type", "eventtype", "event", "messagetype", "ordertype"],
        ["orderid", "id", "order"], ["size", "quantity", "qty", "shares", "volume"], ["price"], ["direction", "side"],
    ];

    private readonly CsvRows rows;
    private readonly bool hasHeader;
    private readonly int[] columns;
    private readonly string? bookPath;

    public LobsterReader(CsvRows rows, string? symbol)
    {
        this.rows = rows;
        hasHeader = HasHeader(rows);
        columns = [.. Headings.Select((names, place) => hasHeader ? rows.Find(names) : place)];
        var name = Path.GetFileName(rows.Name);
        Symbol = symbol ?? (Ticker().Match(name) is { Success: true } ticker
            ? ticker.Value
            : throw new InputException($"{rows.Name}: its name does not start with TICKER_, so give --symbol"));
        if (MessageName().Match(name) is not { Success: true } match)
            return;
        var plain = Path.Join(
            Path.GetDirectoryName(rows.Name), $"{name[..match.Index]}_orderbook_{match.Groups[1].Value}.csv");
        bookPath = Array.Find([plain, plain + ".gz"], File.Exists);
        Levels = int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
    }

    public string Format => $"LOBSTER, {(bookPath is null ? "without" : "with")} its orderbook file";

    public string Symbol { get; }

    public long Count { get; private set; }

    public bool MayOmitEvents => bookPath is null;

    public int? Levels { get; }

    public static bool Recognizes(CsvRows first) => HasHeader(first)
        || (first.Width is >= 6 and <= MaxWidth && first[1] is [>= '0' and <= '9'] or [_, '.' or ',', ..]);

    public IEnumerable<MarketRecord> Read()
    {
        var messages = rows.Records(hasHeader, columns.Max() + 1).Select(_ => Decode());
        return bookPath is null ? messages : LobsterBookFile.Complete(messages, bookPath);
    }

    private static bool HasHeader(CsvRows first) => Array.TrueForAll(Headings, names => first.Find(names) >= 0);

    private MarketRecord Decode()
    {
        Count++;
        var time = rows.Number(columns[0], "time") is >= 0 and < MaxSeconds and var seconds
            ? (long)(seconds * TimeSpan.TicksPerSecond)
            : throw rows.Bad(columns[0], "time", "in seconds after midnight");
        var type = rows.Whole(columns[1], "type", 1, 7);
        if (type == 6)
            return new(RecordKind.CrossTrade, time);
        if (type == 7)
        {
            var state = rows.Whole(columns[4], "price of a halt", -1, 1);
            return new(state < 0 ? RecordKind.Halt : state == 0 ? RecordKind.Quote : RecordKind.Resume, time);
        }
        ReadOnlySpan<RecordKind> kinds =
            [RecordKind.Add, RecordKind.Reduce, RecordKind.Delete, RecordKind.Fill, RecordKind.HiddenTrade];
        var id = type == 5 ? 0 : rows.Id(columns[2]);
        var size = rows.Whole(columns[3], "size", type == 1 ? 1 : 0, uint.MaxValue);
        var price = rows.Whole(columns[4], "price", 0, uint.MaxValue) * Prices.TenThousandth;
        var side = rows.Number(columns[5], "direction") switch
        {
            1 => Side.Buy,
            -1 => Side.Sell,
            _ => throw rows.Bad(columns[5], "direction", "1 or -1"),
        };
        return new(kinds[(int)type - 1], time, id, side, price, size);
    }

    [GeneratedRegex("^[A-Z][A-Z0-9.+-]*(?=_)")]
    private static partial Regex Ticker();

    [GeneratedRegex(@"_message_([0-9]{1,4})\.csv(\.gz)?$")]
    private static partial Regex MessageName();
}
