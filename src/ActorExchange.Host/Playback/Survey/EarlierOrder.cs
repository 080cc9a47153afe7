using ActorExchange.Matching;

namespace ActorExchange.Host.Playback.Survey;

/// <summary>An order that a recording names but never adds, since it entered before the start or out of view.</summary>
internal sealed class EarlierOrder(ulong id, Side side, long price)
{
    public ulong Id => id;

    public Side Side => side;

    public long Price => price;

    /// <summary>All that the records take from it.</summary>
    public long Size { get; set; }

    /// <summary>The first record before which it can have been there.</summary>
    public long NotBefore { get; init; }

    /// <summary>It waits for the add of an order with at least this id, where ids tell the order of entry.</summary>
    public ulong AfterId { get; init; }

    /// <summary>The record of its first fill, which shows its place in the queue.</summary>
    public long FirstFill { get; set; } = long.MaxValue;
}
