using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Instruments;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// The one message of the pipeline: whatever commands were ready, and what each stage makes of them. Telling it hands
/// it over, so only one stage writes to it at a time. Instruments share it for reading, and write to their own slices.
/// </summary>
internal sealed class Batch
{
    public const int MaxCommands = 32_768;

    // Small batches stay in the cache. Among many symbols they grow, until each instrument's share is worth a message.
    private const int MinLimit = 8192, CommandsPerSlice = 64;

    private int limit = MinLimit;
    private int slicesDone;

    public Batch(Inlet home)
    {
        Home = home;
        Finished = new Finished(this);
    }

    public Inlet Home { get; }

    public Finished Finished { get; }

    // Filled by a gateway.
    public List<Directive> Directives { get; } = [];

    public StructList<PackedCommand> Commands { get; } = new();

    /// <summary>Set on a batch that is already in the journal, whose reports have been given out before.</summary>
    public bool IsReplay { get; set; }

    /// <summary>Set on a batch that only collects each stage's state.</summary>
    public SnapshotParts? Snapshot { get; set; }

    // Stamped by the sequencer.
    public long Number { get; set; }

    /// <summary>UTC ticks. No later stage reads a clock, which is what makes replay exact.</summary>
    public long Time { get; set; }

    /// <summary>A stopwatch reading, for measuring only.</summary>
    public long EnteredAt { get; set; }

    /// <summary>The symbols with market data subscribers, or null if there are none.</summary>
    public IReadOnlySet<Symbol>? Watched { get; set; }

    // Filled by the registry.
    public StructList<Step> Steps { get; } = new();

    public List<Symbol> NewSymbols { get; } = [];

    public TradingRules Rules { get; set; } = TradingRules.None;

    public long NextExpiry { get; set; }

    public long OpenOrders { get; set; }

    // Filled by the router.
    public SlicePool Slices { get; } = new();

    /// <summary>Filled by the publisher: expiries first, then each command's reports in turn.</summary>
    public StructList<PackedReport> Reports { get; } = new();

    public int Room => limit - Commands.Count;

    public bool IsEmpty => Commands.Count == 0 && Directives.Count == 0;

    /// <summary>
    /// True for the last instrument to finish, which passes the batch on. That saves a message for each.
    /// </summary>
    public bool FinishSlice()
    {
        // Read first: once another instrument can be the last, the batch may be reused at any moment.
        var count = Slices.Count;
        return Interlocked.Increment(ref slicesDone) == count;
    }

    public void Clear()
    {
        limit = Math.Clamp(CommandsPerSlice * Slices.Count, MinLimit, MaxCommands);
        Directives.Clear();
        Commands.Clear();
        Steps.Clear();
        NewSymbols.Clear();
        Slices.Clear();
        Reports.Clear();
        (Watched, Snapshot, IsReplay, slicesDone) = (null, null, false, 0);
    }
}

/// <summary>
/// A batch on its way back, once its reports are out. Each batch owns one, so sending it allocates nothing.
/// </summary>
internal sealed record Finished(Batch Batch);
