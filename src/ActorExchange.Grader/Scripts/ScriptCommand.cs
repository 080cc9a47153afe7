namespace ActorExchange.Grader.Scripts;

/// <summary>What a command asks for. The values are the letters on the wire.</summary>
internal enum Verb
{
    Buy = 'B',
    Sell = 'S',
    Cancel = 'C',
}

/// <summary>A command of the socket protocol. A cancel uses only its id.</summary>
internal readonly record struct ScriptCommand(
    Verb Verb, uint Id, Ticker Symbol = default, uint Price = 0, uint Count = 0)
{
    /// <summary>The connection that sends it. A thread that reconnects is a new client.</summary>
    public int Client { get; init; }

    public Place Place { get; init; }

    public bool IsOrder => Verb != Verb.Cancel;

    public override string ToString() => IsOrder ? $"{(char)Verb} {Id} {Symbol} {Price} {Count}" : $"C {Id}";
}

/// <summary>A line of an input file.</summary>
internal readonly record struct Place(string File, int Line)
{
    public override string ToString() => $"{File}:{Line}";
}
