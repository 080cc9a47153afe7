using ActorExchange.Matching;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Playback.Formats;

/// <summary>
/// Databento's order-by-order CSV. A trade (T) and its fills (F) leave its book alone, and a cancel or a modify of each
/// order follows them. So a fill is kept until that comes, and a trade without fills was a hidden one.
/// </summary>
internal sealed class DatabentoReader(DatabentoRows rows, string? symbol) : IRecordReader
{
    private const int TopOfBook = 64;
    private const int MaxWaitingFills = 100_000;

    private readonly Dictionary<ulong, MarketRecord> fills = [];
    private SymbolChoice? choice;
    private (string Symbol, string Instrument, string Publisher)? source;
    private bool isNamedByUser;
    private long lastFill;

    public string Format => "Databento MBO";

    public string Symbol => (choice ?? new(rows.Name, symbol)).Finish() is var chosen && isNamedByUser ? symbol!
        : chosen.Length > 0 ? chosen
        : throw new InputException($"{rows.Name}: names no instrument, so give --symbol");

    public long Count { get; private set; }

    public IEnumerable<MarketRecord> Read()
    {
        MarketRecord? trade = null;
        foreach (var row in rows.Records().Where(IsOurs))
        {
            Count++;
            var action = row.Action;
            var record = new MarketRecord(default, row.ReadTime(), row.Id, row.Side, row.ReadPrice(), row.Size);
            if (trade is { } hidden && action != 'F')
                yield return hidden;
            trade = action == 'T' ? record with { Kind = RecordKind.HiddenTrade, Side = record.Side?.Other() } : null;

            // The fills of an incoming order, or of an iceberg's hidden part, may never reach the book.
            if (record.Time != lastFill && !(action is 'C' or 'M' && fills.ContainsKey(record.Id)))
                fills.Clear();
            if (action == 'F')
                Keep(record);
            if (action is 'C' or 'M' && fills.Remove(record.Id, out var fill))
            {
                var size = action == 'C' ? Math.Min(fill.Size, record.Size) : fill.Size;
                yield return fill with { Kind = RecordKind.Fill, Side = record.Side, Size = size };
                record = action == 'C' ? record with { Size = record.Size - size } : record;
            }
            if (ChangeOf(action, record) is { } change)
                yield return change;
        }
        if (trade is { } last)
            yield return last;
    }

    private MarketRecord? ChangeOf(char action, MarketRecord record) => action switch
    {
        // A venue that gives only its best prices has one order on each side, which each add replaces.
        'A' when (rows.Flags & TopOfBook) != 0 && record.Side is { } side => record with
        {
            Kind = RecordKind.Modify,
            Id = side == Side.Buy ? 1UL : 2,
            Price = record.Price ?? 0,
            Size = record.Price is null ? 0 : record.Size,
        },
        'A' when record is { Side: not null, Price: not null } => record with { Kind = RecordKind.Add },
        'C' when record.Size > 0 => record with { Kind = RecordKind.Reduce },
        'M' when record.Price is null => new(RecordKind.Delete, record.Time, record.Id),
        'M' => record with { Kind = RecordKind.Modify },
        'R' => new(RecordKind.Clear, record.Time),
        _ => null,
    };

    private void Keep(MarketRecord fill)
    {
        fills[fill.Id] = fill with { Size = fill.Size + fills.GetValueOrDefault(fill.Id).Size };
        lastFill = fill.Time;
        if (fills.Count > MaxWaitingFills)
            throw rows.Error($"more than {MaxWaitingFills} orders are filled at one time");
    }

    private bool IsOurs(DatabentoRows row)
    {
        if (choice is null)
        {
            // Without symbols, a number picks an instrument, and anything else is a name for the only one.
            isNamedByUser = row.Symbol.Length == 0 && symbol?.All(char.IsAsciiDigit) == false;
            choice = new(rows.Name, isNamedByUser ? null : symbol);
        }
        if (source is var (whole, instrument, _) && instrument.Length > 0 && row.Instrument == instrument
            && row.Symbol.Length < whole.Length && whole.StartsWith(row.Symbol, StringComparison.Ordinal))
        {
            throw row.Error($"the symbol {LineReader.Quote(row.Symbol)} is only a part of {LineReader.Quote(whole)}");
        }
        if (!choice.Takes(row.Symbol.Length > 0 ? row.Symbol : row.Instrument))
            return false;
        source ??= (row.Symbol, row.Instrument, row.Publisher);
        return row.Publisher == source.Value.Publisher
            ? true
            : throw row.Error("this row is from a second venue's book: keep the rows of one publisher_id");
    }
}
