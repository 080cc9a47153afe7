using System.Text;
using ActorExchange.Matching;
using static System.Buffers.Binary.BinaryPrimitives;

namespace ActorExchange.Host.Playback.Formats;

/// <summary>Nasdaq TotalView-ITCH 5.0. The numbers here are the offsets of its specification.</summary>
internal sealed class ItchReader(ItchMessages messages, string? symbol) : IRecordReader
{
    private const int StockBytes = 8, MaxOthers = 2_000_000;

    private readonly SymbolChoice choice = new(messages.Name, symbol);

    // Messages about an order name no stock, only the number that stands for it that day.
    private (ulong Name, ushort Locate)? stock;

    // A hand-made file may give every stock the same number. Only the ids then tell whose an order is.
    private readonly HashSet<ulong> othersOrders = [];

    public string Format => "Nasdaq ITCH 5.0";

    public string Symbol => choice.Finish();

    public long Count { get; private set; }

    public IEnumerable<MarketRecord> Read()
    {
        while (messages.MoveNext())
        {
            if (!IsOurs(messages.Current))
                continue;
            Count++;
            if (Decode(messages.Current) is { } record)
                yield return record;
        }
    }

    private static long Shares(ReadOnlySpan<byte> field) => ReadUInt32BigEndian(field);

    private static long Price(ReadOnlySpan<byte> field) => ReadUInt32BigEndian(field) * Prices.TenThousandth;

    private bool IsOurs(ReadOnlySpan<byte> message) => (char)message[0] switch
    {
        'A' or 'F' => NamesOurs(message, at: 24) || NoteOthers(message, idAt: 11),
        'P' => NamesOurs(message, at: 24),
        'R' or 'H' => NamesOurs(message, at: 11),
        'Q' => NamesOurs(message, at: 19),
        'U' when IsOthers(message) => NoteOthers(message, idAt: 19),
        'E' or 'C' or 'X' or 'D' or 'U' => HasOurLocate(message) && !IsOthers(message),
        'B' => HasOurLocate(message),
        _ => false,
    };

    private bool HasOurLocate(ReadOnlySpan<byte> message) => ReadUInt16BigEndian(message[1..]) == stock?.Locate;

    private bool IsOthers(ReadOnlySpan<byte> message) =>
        othersOrders.Count > 0 && othersOrders.Contains(ReadUInt64BigEndian(message[11..]));

    /// <returns>False, since the message is not ours.</returns>
    private bool NoteOthers(ReadOnlySpan<byte> message, int idAt)
    {
        if (HasOurLocate(message) && othersOrders.Add(ReadUInt64BigEndian(message[idAt..]))
            && othersOrders.Count > MaxOthers)
            throw messages.Error($"more than {MaxOthers} orders of other stocks have this stock's locate code");
        return false;
    }

    private bool NamesOurs(ReadOnlySpan<byte> message, int at)
    {
        var name = ReadUInt64BigEndian(message[at..]);
        var isOurs = name == stock?.Name
            || ((stock is null || choice.IsCurious)
                && choice.Takes(Encoding.ASCII.GetString(message.Slice(at, StockBytes)).TrimEnd(' ', '\0')));
        if (isOurs)
            stock = (name, ReadUInt16BigEndian(message[1..]));
        return isOurs;
    }

    private MarketRecord? Decode(ReadOnlySpan<byte> message)
    {
        // The six bytes of nanoseconds follow two of a tracking number.
        var time = (long)(ReadUInt64BigEndian(message[3..]) & 0xFFFF_FFFF_FFFF) / TimeSpan.NanosecondsPerTick;
        var id = ReadUInt64BigEndian(message[11..]);
        var rest = message[19..];
        return (char)message[0] switch
        {
            'A' or 'F' => new(RecordKind.Add, time, id, SideOf(rest[0]), Price(message[32..]), Shares(message[20..])),
            'E' => new(RecordKind.Fill, time, id, Size: Shares(rest)),
            'C' => new(
                message[31] == 'N' ? RecordKind.CrossFill : RecordKind.Fill,
                time, id, Price: Price(message[32..]), Size: Shares(rest)),
            'X' => new(RecordKind.Reduce, time, id, Size: Shares(rest)),
            'D' => new(RecordKind.Delete, time, id),
            'U' => new(
                RecordKind.Replace, time, id, null, Price(message[31..]), Shares(message[27..]),
                NewId: ReadUInt64BigEndian(rest)),

            // Its side is no help: Nasdaq sends 'B' whichever it was.
            'P' => new(RecordKind.HiddenTrade, time, Price: Price(message[32..]), Size: Shares(message[20..])),
            'Q' => new(RecordKind.CrossTrade, time),
            'H' => new(StateOf(rest[0]), time),
            _ => null,
        };
    }

    private Side SideOf(byte side) => (char)side switch
    {
        'B' => Side.Buy,
        'S' => Side.Sell,
        _ => throw messages.Error($"the side 0x{side:X2} is not 'B' or 'S'"),
    };

    private RecordKind StateOf(byte state) => (char)state switch
    {
        'H' or 'P' => RecordKind.Halt,
        'Q' => RecordKind.Quote,
        'T' => RecordKind.Resume,
        _ => throw messages.Error($"the trading state 0x{state:X2} is not 'H', 'P', 'Q' or 'T'"),
    };
}
