using System.Collections.Concurrent;

namespace ActorExchange.Persistence.Sqlite;

/// <summary>
/// Runs one file's writes in turn. SQLite blocks until the disk is done, so they stay off the actors' threads. At most
/// one write for each partition waits here.
/// </summary>
internal sealed class WriterThread
{
    // A write that hangs holds the thread, and must not keep the process from ending.
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private BlockingCollection<(Action Work, TaskCompletionSource Done)>? queue;
    private bool isStopped;

    public Task RunAsync(Action work)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isStopped, this);
            if (queue is null)
            {
                queue = [];
                new Thread(Work) { IsBackground = true, Name = "SQLite writer" }.Start();
            }
            queue.Add((work, done));
        }
        return done.Task;
    }

    /// <summary>Ends the thread after a last piece of work, if it was ever started.</summary>
    public async ValueTask StopAfterAsync(Action last)
    {
        Task done;
        lock (gate)
        {
            done = queue is null || isStopped ? Task.CompletedTask : RunAsync(last);
            isStopped = true;
            queue?.CompleteAdding();
        }
        await done.WaitAsync(StopTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void Work()
    {
        foreach (var (work, done) in queue!.GetConsumingEnumerable())
        {
            try
            {
                work();
                done.SetResult();
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        }
    }
}
