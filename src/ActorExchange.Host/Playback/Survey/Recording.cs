using ActorExchange.Host.Playback.Formats;
using ActorExchange.Protocol.Text;
using Packed = ActorExchange.Protocol.Packed;

namespace ActorExchange.Host.Playback.Survey;

/// <summary>
/// One instrument of a file, read to its end. Only the whole of it tells the tick, and what the book
/// held at the start.
/// </summary>
internal sealed class Recording : IDisposable
{
    public const int MaxOrders = 2_000_000;

    private readonly Spool spool = new();
    private Dictionary<ulong, long> vanished = [];
    private List<EarlierOrder> earlier = [];
    private ulong firstId;

    public string Format { get; private set; } = "";

    public string Symbol { get; private set; } = "";

    /// <summary>The file's rows or messages about the instrument.</summary>
    public long Count { get; private set; }

    /// <summary>Where and how the file ends too soon, if it does. The records before that can be played.</summary>
    public InputException? CutOff { get; private set; }

    public Terms Terms { get; } = new();

    public bool HasHalts { get; private set; }

    /// <summary>How many levels the file covers, if the book is deeper, so that orders can have left unseen.</summary>
    public int? View { get; private set; }

    public int EarlierOrders => earlier.Count;

    /// <summary>How many records <see cref="Read"/> gives.</summary>
    public long Length => spool.Count + earlier.Count;

    /// <exception cref="InputException">The file is malformed, or lacks the instrument.</exception>
    public static Recording Check(string path, string? symbol, Progress progress)
    {
        using var file = new RecordingFile(path);
        var recording = new Recording();
        try
        {
            using (progress.While(() => $"Checking {file.Name}{file.Share: (0%)}"))
                recording.Fill(file.CreateReader(symbol), file.Name);
            return recording;
        }
        catch
        {
            recording.Dispose();
            throw;
        }
    }

    /// <summary>The records, each with its number, and among them an add for each order that they never add.</summary>
    public IEnumerable<(MarketRecord Record, long Number)> Read()
    {
        var tooSoon = new Queue<EarlierOrder>(earlier.OrderBy(order => order.NotBefore));
        var waiting = new PriorityQueue<EarlierOrder, ulong>();
        var (number, highestId, due) = (0L, firstId, new List<EarlierOrder>());
        foreach (var record in spool.Read())
        {
            highestId = record.Kind == RecordKind.Add ? Math.Max(highestId, record.Id) : highestId;
            while (tooSoon.TryPeek(out var order) && order.NotBefore <= number)
                waiting.Enqueue(tooSoon.Dequeue(), order.AfterId);
            for (due.Clear(); waiting.TryPeek(out _, out var afterId) && afterId <= highestId;)
                due.Add(waiting.Dequeue());
            due.Sort((one, other) => (one.FirstFill, one.Id).CompareTo((other.FirstFill, other.Id)));
            foreach (var order in due)
                yield return (new(RecordKind.Add, record.Time, order.Id, order.Side, order.Price, order.Size), number);
            yield return (record, number++);
        }
    }

    /// <summary>Whether an order leaves without a word: no record from this one on names it, yet it goes.</summary>
    public bool Vanishes(ulong id, long number) => vanished.TryGetValue(id, out var last) && last < number;

    public void Dispose() => spool.Dispose();

    private void Fill(IRecordReader reader, string name)
    {
        var census = new OrderCensus(idsRise: reader is LobsterReader, Terms);
        try
        {
            foreach (var record in reader.Read())
            {
                spool.Add(record);
                census.Note(record);
                HasHalts |= record.Kind is RecordKind.Halt or RecordKind.Quote;
                if (census.Count > MaxOrders)
                    throw new InputException($"{name}: record {reader.Count}: more than {MaxOrders} orders are open");
            }
        }
        catch (InputException fault) when (fault.IsCutOff() && Terms.HasOrders)
        {
            CutOff = fault;
        }
        (Format, Symbol, Count) = (reader.Format, reader.Symbol.Replace(' ', '_'), reader.Count);
        (earlier, firstId) = (census.Earlier, census.FirstId ?? 0);
        earlier.ForEach(order => Terms.AllowOrder(order.Price, order.Size));
        if (reader.MayOmitEvents)
            (vanished, View) = (census.Vanished(), census.Levels() > reader.Levels ? reader.Levels : null);
        if (!Packed.Symbol.From(Symbol).IsValid)
            throw new InputException($"{name}: {LineReader.Quote(Symbol)}: {Packed.Symbol.Rule}");
        if (!Terms.HasOrders)
            throw new InputException($"{name}: has no orders for {Symbol}");
    }
}
