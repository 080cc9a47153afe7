using ActorExchange.Matching;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>The sequencer's output: a batch with its place and its time.</summary>
internal sealed class SequencedBatch
{
    public CommandBatch Input { get; set; } = null!;

    public Turn Turn { get; set; }

    /// <summary>UTC ticks. No later stage reads a clock, which is what makes replay exact.</summary>
    public long Time { get; set; }

    /// <summary>A stopwatch reading, for measuring only.</summary>
    public long EnteredAt { get; set; }

    /// <summary>The index from which new orders are refused, as the exchange is at its limit of open ones.</summary>
    public int FullFrom { get; set; } = int.MaxValue;

    /// <summary>The symbols with market data subscribers, or null if there are none.</summary>
    public Watched? Watched { get; set; }

    /// <summary>Set on a batch that only collects each stage's state.</summary>
    public SnapshotParts? Snapshot { get; set; }

    /// <summary>Whether the journal has it in one entry with the next batch that changes anything.</summary>
    public bool SharesEntryWithNext { get; set; }

    public bool IsReplay => Input.ReplayTime is not null;

    /// <summary>Appends a command's binary form, with the sequencer's own refusal in it.</summary>
    public void Write(int index, ByteWriter writer)
    {
        if (index < FullFrom)
            Input.Write(index, writer);
        else
            WriteWhole(index, writer);
    }

    /// <summary>A command's whole form, likewise.</summary>
    public void Unpack(int index, out PackedCommand command)
    {
        Input.Unpack(index, out command);
        if (index >= FullFrom && command.Kind == CommandKind.Place)
            command.Refusal = Reason.Capacity;
    }

    private void WriteWhole(int index, ByteWriter writer)
    {
        Unpack(index, out var command);
        CommandCodec.Write(writer, command);
    }
}

/// <summary>A batch's place in the stream.</summary>
/// <param name="Number">Counts the batches, from 1.</param>
/// <param name="FinishedUpTo">The last batch that every stage had done with when this one entered.</param>
internal readonly record struct Turn(long Number, long FinishedUpTo);
