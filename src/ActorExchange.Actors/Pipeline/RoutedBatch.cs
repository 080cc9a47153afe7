using ActorExchange.Actors.Rules;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// The router's output: a batch's steps, dealt into one <see cref="Slice"/> for each instrument. Once the instruments
/// have filled in their slices' results, it is what sinks and sessions read.
/// </summary>
internal sealed class RoutedBatch
{
    private readonly List<Slice> slices = [];
    private int slicesDone;
    private Event answer;

    public RoutedBatch() => Finished = new Finished(this);

    public ResolvedBatch Resolved { get; private set; } = null!;

    /// <summary>Null if the batch goes past the ledger.</summary>
    public FundedBatch? Funds { get; private set; }

    /// <summary>The slices that have work to do now.</summary>
    public List<Slice> Due { get; } = [];

    public SequencedBatch Sequenced => Resolved.Sequenced;

    public CommandBatch Input => Sequenced.Input;

    public Finished Finished { get; }

    public int SliceCount { get; private set; }

    /// <summary>For each step that has an instrument, the index of its slice.</summary>
    public StructList<int> SliceOfStep { get; } = new();

    /// <summary>Where the one reader of the moment has got to in each slice.</summary>
    public StructList<ReportReader.Cursor> Cursors { get; } = new();

    /// <summary>Where that reader puts an answer of the registry's, which is in no slice.</summary>
    public ref Event Answer => ref answer;

    public Slice this[int index] => slices[index];

    public void Begin(ResolvedBatch resolved, FundedBatch? funds)
    {
        // Only a step for every instrument needs more than one slice for each command.
        if (slices.Count > CommandBatch.MaxCommands)
            slices.Clear();
        SliceOfStep.Clear();
        Cursors.Clear();
        (Resolved, Funds, SliceCount) = (resolved, funds, 0);
    }

    public void BeginPart()
    {
        Due.Clear();
        slicesDone = 0;
    }

    public Slice AddSlice(InstrumentNumber instrument, Listing listing)
    {
        if (SliceCount == slices.Count)
            slices.Add(new Slice(this));
        var slice = slices[SliceCount++];
        slice.Begin(instrument, listing);
        return slice;
    }

    /// <summary>
    /// True for the last instrument to finish, which passes the batch on. That saves a message for each.
    /// </summary>
    public bool FinishSlice()
    {
        // Read first: once another instrument can be the last, the batch may be reused at any moment.
        var count = Due.Count;
        return Interlocked.Increment(ref slicesDone) == count;
    }

    /// <summary>Its reports as a sequential engine would give them: expiries first, then each command's.</summary>
    public ReportReader ReadReports() => new(this);
}

/// <summary>
/// A batch on its way back, once its reports are out. Each batch owns one, so sending it allocates nothing.
/// </summary>
internal sealed record Finished(RoutedBatch Batch);

/// <summary>The registry's word to the sequencer that no stage needs a batch any more.</summary>
internal sealed class Retired
{
    public RoutedBatch Batch { get; set; } = null!;

    public long OpenOrders { get; set; }

    /// <summary>When an open order next expires, in UTC ticks, or <see cref="long.MaxValue"/>.</summary>
    public long NextExpiry { get; set; }

    /// <summary>The calls whose ends the batch has set.</summary>
    public List<(Symbol Symbol, long Ends)> Calls { get; } = [];
}
