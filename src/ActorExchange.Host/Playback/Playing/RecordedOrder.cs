using ActorExchange.Matching;

namespace ActorExchange.Host.Playback.Playing;

/// <summary>An order as the recording has it, and what is known of its copy on the exchange.</summary>
internal sealed class RecordedOrder(ulong recordedId, Side side, long price, long arrival)
{
    public ulong RecordedId => recordedId;

    public Side Side => side;

    public long Price => price;

    public long Rank => side.Rank(price);

    /// <summary>Rises with each order, and so gives its place in the queue.</summary>
    public long Arrival => arrival;

    /// <summary>What the recording has left of it. The copy may have less, but is never given more.</summary>
    public long Size { get; set; }

    /// <summary>The copy's id, or null while there is none.</summary>
    public ulong? Id { get; set; }

    /// <summary>What the copy has open after the commands so far, if nobody else has traded.</summary>
    public long Expected { get; set; }

    /// <summary>What the copy has open by the reports so far.</summary>
    public decimal Reported { get; set; }

    /// <summary>The last correction, which it is no use to repeat.</summary>
    public (decimal From, long To) Corrected { get; set; }
}
