using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>One instrument's share of a batch, and the reports that it makes of it.</summary>
internal sealed class Slice
{
    public Batch Batch { get; set; } = null!;

    public int Instrument { get; set; }

    /// <summary>Copies of the batch's steps, each with its index there as its target.</summary>
    public StructList<Step> Steps { get; } = new();

    /// <summary>Until the publisher merges them, each report's cause is the index of its step.</summary>
    public StructList<PackedReport> Reports { get; } = new();

    /// <summary>The orders that ended other than by a cancel, which the registry has seen for itself.</summary>
    public StructList<OrderKey> Finished { get; } = new();

    /// <summary>How many reports the publisher has taken.</summary>
    public int Merged { get; set; }

    /// <summary>The instrument's state, if the batch is a snapshot.</summary>
    public ReadOnlyMemory<byte> State { get; set; }
}

/// <summary>A batch's slices, which it keeps from one use to the next.</summary>
internal sealed class SlicePool
{
    private readonly List<Slice> slices = [];

    public int Count { get; private set; }

    public Slice this[int index] => slices[index];

    public Slice Add(Batch batch, int instrument)
    {
        if (Count == slices.Count)
            slices.Add(new Slice());
        var slice = slices[Count++];
        slice.Steps.Clear();
        slice.Reports.Clear();
        slice.Finished.Clear();
        (slice.Batch, slice.Instrument, slice.Merged) = (batch, instrument, 0);
        return slice;
    }

    public void Clear()
    {
        // Only a step for every instrument needs more than one slice for each command.
        if (slices.Count > Batch.MaxCommands)
            slices.Clear();
        Count = 0;
    }
}
