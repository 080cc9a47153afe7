using System.Runtime.InteropServices;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// What the registry makes of a command: work for one instrument, or an answer of its own. Most commands are one step,
/// and a mass cancel is one for each order.
/// </summary>
/// <param name="Kind">What is to be done.</param>
/// <param name="Command">The command's index in its batch, or <see cref="NoCommand"/>.</param>
/// <param name="Instrument">None for an answer, and for the ledger's own steps.</param>
/// <param name="Slot">The order's place in that instrument's book, if the step is about one order.</param>
/// <param name="Reason">Why an answer rejects its command, or why an order is removed.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Step(
    StepKind Kind, int Command, InstrumentNumber Instrument, int Slot = 0, Reason Reason = Reason.None)
{
    /// <summary>For what the time or a directive causes, which comes before the batch's commands.</summary>
    public const int NoCommand = -1;

    public bool HasInstrument => Kind < StepKind.Balances;

    public static Step Answer(int command, Reason reason) =>
        new(StepKind.Answer, command, InstrumentNumber.None, Reason: reason);
}

internal enum StepKind : byte
{
    Place,
    Cancel,
    Modify,
    CancelAll,

    /// <summary>A halt, a call or the end of either, whether an operator asks or its time has come.</summary>
    ChangePhase,
    Query,

    // Steps for an order that may have finished already, in which case they report nothing.
    CancelIfOpen,
    RemoveIfOpen,
    DescribeIfOpen,

    Expire,

    /// <summary>Removes the orders that the next batch's rules do not allow, and takes those rules.</summary>
    Relist,
    ApplyRules,
    Save,

    // The ledger's own, which need no instrument.
    Balances,
    Transfer,

    /// <summary>Answered without an instrument: accepted, or rejected for the step's reason.</summary>
    Answer,
}
