using System.Runtime.CompilerServices;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;

namespace ActorExchange.Actors.Pipeline;

/// <summary>One instrument's share of a batch, as one run that it reads straight through.</summary>
internal sealed class Slice(RoutedBatch batch)
{
    public RoutedBatch Batch => batch;

    public InstrumentNumber Instrument { get; private set; }

    public Listing Listing { get; private set; } = null!;

    public StructList<Work> Work { get; } = new();

    /// <summary>One for each <see cref="WorkKind.Errand"/>, in order.</summary>
    public StructList<Errand> Errands { get; } = new();

    /// <summary>How much of both the instrument has done already, in earlier parts of the batch.</summary>
    public (int Work, int Errands) Done { get; private set; }

    /// <summary>The instrument's output. Nothing else writes to it.</summary>
    public SliceResults Results { get; } = new();

    public void Begin(InstrumentNumber instrument, Listing listing)
    {
        (Instrument, Listing) = (instrument, listing);
        Work.Clear();
        Errands.Clear();
    }

    public void BeginPart() => Done = (Work.Count, Errands.Count);
}

/// <summary>A step in 32 bytes, with all that a book needs for a plain order, cancel or modify.</summary>
internal readonly struct Work
{
    private const int KindBits = 3;

    private readonly uint slotAndKind;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Work(WorkKind kind, int slot, OrderKey key, long ticks = 0, long quantity = 0)
    {
        slotAndKind = checked((uint)slot * (1 << KindBits)) | (uint)kind;
        (Account, Id, Ticks, Quantity) = (key.Account, key.Id, ticks, quantity);
    }

    public int Account { get; }

    public ulong Id { get; }

    public long Ticks { get; }

    public long Quantity { get; }

    public WorkKind Kind => (WorkKind)(slotAndKind & ((1 << KindBits) - 1));

    public int Slot => (int)(slotAndKind >> KindBits);

    public OrderKey Key => new(Account, Id);
}

internal enum WorkKind : byte
{
    Buy = Side.Buy,
    Sell = Side.Sell,
    Cancel,
    Modify,

    /// <summary>Anything else. The slice's next errand says what.</summary>
    Errand,
}

/// <summary>A step for which the instrument looks at the whole command, if there is one.</summary>
/// <param name="Kind">What is to be done.</param>
/// <param name="Command">The command's index in its batch, or <see cref="Step.NoCommand"/>.</param>
/// <param name="Time">The time at which it happens: the batch's, or an expiry's own.</param>
/// <param name="Allowance">The ledger's <see cref="Pipeline.Allowance"/>, if it gave one.</param>
/// <param name="Reason">The step's.</param>
internal readonly record struct Errand(StepKind Kind, int Command, long Time, long? Allowance, Reason Reason);
