using ActorExchange.Matching;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// What the registry makes of a command: work for one instrument, or an answer of its own. Most commands are one step,
/// and a mass cancel is one for each order.
/// </summary>
internal struct Step
{
    public const int Nobody = -1;

    public StepKind Kind;
    public Reason Reason;

    /// <summary>The command's index in the batch, or <see cref="Nobody"/>.</summary>
    public int Command;

    /// <summary>The instrument's number, or <see cref="Nobody"/>. The router turns it into the slice's index.</summary>
    public int Target;

    /// <summary>The order's id, or the time of an expiry.</summary>
    public ulong Argument;
}

internal enum StepKind : byte
{
    /// <summary>Carry out the command.</summary>
    Execute,

    // Steps for an order that may have finished already, in which case they report nothing.
    CancelIfOpen,
    RemoveIfOpen,
    DescribeIfOpen,

    Expire,
    ApplyRules,
    Save,

    /// <summary>Answered without an instrument: accepted, or rejected for the step's reason.</summary>
    Answer,
}
