namespace ActorExchange.Chaos.Simulation;

/// <summary>A kind of fault.</summary>
/// <param name="Name">What the run's summary calls it.</param>
/// <param name="StrikeAsync">Completes only after the fault has really happened, and has been mended.</param>
internal sealed record Fault(string Name, Func<Scene, Task> StrikeAsync);

/// <summary>What one fault acts on, and its own share of the round's seed.</summary>
internal sealed record Scene(Site Site, Clients Clients, Random Random)
{
    public T Any<T>(params IReadOnlyList<T> choices) => choices[Random.Next(choices.Count)];

    /// <summary>Long enough for the others to go on meanwhile, and far shorter than any real timeout.</summary>
    public Task PauseAsync() => Task.Delay(Random.Next(2, 60));
}
