using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>An instrument's output for one slice.</summary>
internal sealed class SliceResults
{
    /// <summary>One or more for each piece of work, in order.</summary>
    public StructList<Event> Events { get; } = new();

    /// <summary>The rest of each event that is a trade, in order.</summary>
    public StructList<TradeParts> Trades { get; } = new();

    /// <summary>The whole report of each event that has details, in order.</summary>
    public StructList<PackedReport> Details { get; } = new();

    /// <summary>The orders that ended other than by a cancel, which the registry has seen for itself.</summary>
    public StructList<OrderKey> Finished { get; } = new();

    /// <summary>When the instrument's call is to end, if that is news. In UTC ticks.</summary>
    public long? CallEnds { get; set; }

    public void Clear()
    {
        CallEnds = null;
        Events.Clear();
        Trades.Clear();
        Details.Clear();
        Finished.Clear();
    }
}

/// <summary>A report in 32 bytes. Its numbers stay in the book's units until a reader wants decimals.</summary>
internal struct Event
{
    /// <summary>Stands for work that had nothing to report. No reader sees it.</summary>
    public const ReportKind Nothing = 0;

    // In a trade, these two are the resting order's.
    public ulong Id;
    public int Account;

    public ReportKind Kind;
    public Reason Reason;

    /// <summary>The order's side. In a trade, the incoming order's.</summary>
    public Side Side;
    public EventTraits Traits;
    public long Ticks;
    public long Quantity;
}

[Flags]
internal enum EventTraits : byte
{
    None = 0,
    IsTrade = 1 << 0,
    HasDetails = 1 << 1,
    HasPrice = 1 << 2,

    /// <summary>The order is still open, with the event's quantity.</summary>
    IsOpen = 1 << 3,

    /// <summary>It only accepts or rejects its command, and has no numbers of its own.</summary>
    IsAnswer = 1 << 4,

    /// <summary>The last event of its piece of work.</summary>
    EndsWork = 1 << 5,

    /// <summary>On an event that reports nothing: it tells the ledger what the next modify replaces.</summary>
    IsReplaced = 1 << 6,

    /// <summary>
    /// A trade of an auction. Or, on an event that reports nothing, the limit of the buy in the next.
    /// </summary>
    IsAuction = 1 << 7,
}

internal readonly record struct TradeParts(OrderKey Incoming, long ExecutionId, long RestingOpen, long IncomingOpen);
