using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Checking;

/// <summary>A command of the script, and how far the output has answered it.</summary>
/// <param name="command">The command.</param>
/// <param name="previous">The command of the same connection that must be answered first.</param>
internal abstract class SentCommand(ScriptCommand command, SentCommand? previous)
{
    public ScriptCommand Command => command;

    public SentCommand? Previous => previous;

    public bool IsAnswered { get; set; }
}

internal sealed class SentOrder(ScriptCommand command, SentCommand? previous, PlainBook book)
    : SentCommand(command, previous)
{
    public PlainBook Book => book;

    public uint Id => Command.Id;

    public uint Price => Command.Price;

    public bool IsBuy => Command.Verb == Verb.Buy;

    /// <summary>The count that has not traded.</summary>
    public uint Open { get; set; } = command.Count;

    /// <summary>How often it has traded while resting.</summary>
    public uint Fills { get; set; }

    public bool IsResting { get; set; }

    /// <summary>Counts up as orders come to rest, and so is their time priority.</summary>
    public long Arrival { get; set; }

    /// <summary>The time on the line where it rested, which other orders may share.</summary>
    public long RestTime { get; set; }

    public bool Accepts(uint price) => IsBuy ? price <= Price : price >= Price;
}

internal sealed class SentCancel(ScriptCommand command, SentCommand? previous, CancelQueue queue)
    : SentCommand(command, previous)
{
    public CancelQueue Queue => queue;

    /// <summary>The last place in the sorted output where its answer would leave room for those behind it.</summary>
    public int Deadline { get; set; }
}

/// <summary>The cancels of one id from one connection.</summary>
internal sealed class CancelQueue
{
    public List<SentCancel> Cancels { get; } = [];

    public int Answered { get; set; }

    public SentCancel? Next => Answered < Cancels.Count ? Cancels[Answered] : null;
}
