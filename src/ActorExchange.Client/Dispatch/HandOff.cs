namespace ActorExchange.Client.Dispatch;

/// <summary>
/// Lends the calling thread to the actors that it wakes, and to those that they wake, until it is disposed. Waking
/// another thread takes longer than a few commands do, so this is how a lone command goes round quickly. Messages
/// still pass through mailboxes, and each actor still runs on one thread at a time.
/// </summary>
internal readonly ref struct HandOff
{
    /// <summary>After this many, the lender goes back to its own work, and the thread pool takes over.</summary>
    public const int MaxTurns = 64;

    [ThreadStatic]
    private static Queue<IThreadPoolWorkItem>? lent, spare;

    private readonly Queue<IThreadPoolWorkItem>? waiting;

    private HandOff(Queue<IThreadPoolWorkItem> waiting) => this.waiting = waiting;

    /// <summary>The caller must not wait for any actor before it disposes the result.</summary>
    /// <param name="isBrief">False for long work, which is better spread over the cores.</param>
    public static HandOff If(bool isBrief) => isBrief && lent is null ? new HandOff(lent = spare ??= new()) : default;

    /// <summary>Runs work on this thread if it is lent, and otherwise on the thread pool.</summary>
    public static void Schedule(IThreadPoolWorkItem work)
    {
        if (lent is { Count: < MaxTurns } waiting)
            waiting.Enqueue(work);
        else
            ThreadPool.UnsafeQueueUserWorkItem(work, preferLocal: false);
    }

    public void Dispose()
    {
        if (waiting is null)
            return;
        try
        {
            for (var turn = 0; turn < MaxTurns && waiting.TryDequeue(out var work); turn++)
                work.Execute();
        }
        finally
        {
            lent = null;
            while (waiting.TryDequeue(out var work))
                Schedule(work);
        }
    }
}
