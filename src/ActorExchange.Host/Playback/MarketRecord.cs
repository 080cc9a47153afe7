using ActorExchange.Matching;

namespace ActorExchange.Host.Playback;

/// <summary>What a record tells, whatever its format.</summary>
internal enum RecordKind : byte
{
    Add,

    /// <summary>Cancels the record's size from an order.</summary>
    Reduce,

    Delete,

    /// <summary>Gives an order a new price and size. It keeps its place if it only shrinks.</summary>
    Modify,

    /// <summary>Ends an order, and adds one with the new id on the same side.</summary>
    Replace,

    /// <summary>A trade of a shown order with an incoming one.</summary>
    Fill,

    /// <summary>A shown order's part in an auction.</summary>
    CrossFill,

    HiddenTrade,

    /// <summary>The total of an auction.</summary>
    CrossTrade,

    Clear,
    Halt,

    /// <summary>Orders are taken, but nothing trades.</summary>
    Quote,

    Resume,
}

/// <summary>One event of a recorded market.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Time">Ticks of 100 ns on the recording's own clock.</param>
/// <param name="Id">The recording's id of the order.</param>
/// <param name="Side">The resting order's side, if the format gives it.</param>
/// <param name="Price">In billionths, if the format gives it.</param>
/// <param name="Size">Shares or contracts.</param>
/// <param name="NewId">The id after a replacement.</param>
internal readonly record struct MarketRecord(
    RecordKind Kind, long Time, ulong Id = 0, Side? Side = null, long? Price = null, long Size = 0, ulong NewId = 0);
