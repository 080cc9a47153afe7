namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// One stage's outputs, each of which it uses again once that batch has finished. So there are no more of them than
/// batches in flight, and a steady flow allocates nothing.
/// </summary>
internal sealed class Outputs<T>(Func<T> create)
    where T : class
{
    private readonly Queue<(long Number, T Output)> inFlight = new();
    private readonly Stack<T> idle = new();

    public T For(Turn turn)
    {
        while (inFlight.TryPeek(out var oldest) && oldest.Number <= turn.FinishedUpTo)
            idle.Push(inFlight.Dequeue().Output);
        var output = idle.TryPop(out var latest) ? latest : create();
        inFlight.Enqueue((turn.Number, output));
        return output;
    }
}
