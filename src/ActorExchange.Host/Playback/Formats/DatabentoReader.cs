using ActorExchange.Matching;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Playback.Formats;

/// <summary>Databento's order-by-order CSV.</summary>
internal sealed class DatabentoReader(DatabentoRows rows, string? symbol) : IRecordReader
{
    private const int TopOfBook = 64;
    private const int LastOfEvent = 128;
    private const int MaxFills = 100_000;

    private readonly DatabentoFills fills = new();
    private SymbolChoice? choice;
    private (string Symbol, string Instrument, string Publisher)? source;
    private bool isNamedByUser;
    private string? filledIn;
    private char lastAction;

    // A resting order that is modified into a trade gets a fill too, which is the same trade again.
    private (ulong Id, Side? Side, string Event)? incoming;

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
            var action = row.Action;
            var record = new MarketRecord(default, row.ReadTime(), row.Id, row.Side, row.ReadPrice(), row.Size);
            Count++;

            // A trade without fills was with a hidden order.
            if (trade is { } hidden && action != 'F')
                yield return hidden;
            trade = action == 'T' ? record with { Kind = RecordKind.HiddenTrade, Side = record.Side?.Other() } : null;
            foreach (var due in Take(action, record))
                yield return due;
        }
        if (trade is { } last)
            yield return last;
        foreach (var due in fills.TakeFollowed())
            yield return due;
    }

    private List<MarketRecord> Take(char action, MarketRecord record)
    {
        List<MarketRecord> due = [];
        var change = ChangeOf(action, record);
        var follows = action is 'C' or 'M' && change is not null && fills.IsWaiting(record.Id);

        // A cancel inside a match, such as one that prevents a self-trade, made way for the fills and goes first.
        if (!follows && (action != 'C' || rows.Event != filledIn || fills.IsFollowed(record.Id)))
            due.AddRange(fills.TakeFollowed());
        if (!follows && rows.Event != filledIn && !(action == 'F' && lastAction == 'F'))
            fills.ForgetWaiting();
        if (follows)
            fills.Follow(change!.Value);
        else if (change is not null)
            due.Add(change.Value);
        else if (action == 'T')
            incoming = (record.Id, record.Side, rows.Event);
        else if (action == 'F' && (record.Id, record.Side, rows.Event) != incoming)
            Keep(record);
        lastAction = action;
        if ((rows.Flags & LastOfEvent) != 0)
            due.AddRange(fills.TakeFollowed());
        return due;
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
        fills.Add(fill);
        filledIn = rows.Event;
        if (fills.Count > MaxFills)
            throw rows.Error($"more than {MaxFills} orders are filled at one time");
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
