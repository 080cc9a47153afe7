namespace ActorExchange.Grader.Scripts;

/// <summary>A valid script: it has no repeated id, sends only while connected, and cannot deadlock.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Threads">The steps of each client thread.</param>
/// <param name="Commands">Every command, with each client's in the order sent.</param>
/// <param name="Orders">Where each order id is in <paramref name="Commands"/>.</param>
/// <param name="Barriers">How many threads meet at each barrier.</param>
internal sealed record Script(
    string Name,
    IReadOnlyList<IReadOnlyList<Step>> Threads,
    IReadOnlyList<ScriptCommand> Commands,
    IReadOnlyDictionary<uint, int> Orders,
    IReadOnlyList<int> Barriers)
{
    public const int MaxThreads = 1024;

    /// <summary>The most steps of all threads together. A line counts once for each thread that runs it.</summary>
    public const int MaxSteps = 10_000_000;

    public const int MaxSleepMilliseconds = 600_000;
}

/// <summary>One action of one thread.</summary>
/// <param name="Kind">The action.</param>
/// <param name="Value">A command's or barrier's index, the id to wait for, or the milliseconds to sleep.</param>
/// <param name="Line">The line that asks for it.</param>
internal readonly record struct Step(StepKind Kind, uint Value, int Line);

internal enum StepKind
{
    Connect,
    Disconnect,
    Send,
    Barrier,
    Sleep,
    Wait,
}
