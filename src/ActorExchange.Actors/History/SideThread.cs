using System.Runtime.CompilerServices;

namespace ActorExchange.Actors.History;

/// <summary>
/// A thread for the history's work, which comes back to it after every await. On the thread pool, a write and a look-up
/// could take both threads of a small machine from the actors. It ends when it has been idle for a while.
/// </summary>
internal sealed class SideThread(string name) : TaskScheduler
{
    private static readonly TimeSpan MaxIdle = TimeSpan.FromSeconds(5);

    private readonly Queue<Task> tasks = new();
    private bool isRunning;

    public Task RunAsync(Func<Task> work) => Task.Factory.StartNew(work, default, default, this).Unwrap();

    public Task<T> RunAsync<T>(Func<Task<T>> work) => Task.Factory.StartNew(work, default, default, this).Unwrap();

    protected override void QueueTask(Task task)
    {
        lock (tasks)
        {
            tasks.Enqueue(task);
            Monitor.Pulse(tasks);
            if (!isRunning)
                new Thread(Work) { IsBackground = true, Name = name }.Start();
            isRunning = true;
        }
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task> GetScheduledTasks() => [];

    private void Work()
    {
        while (Next() is { } task)
            TryExecuteTask(task);
    }

    private Task? Next()
    {
        lock (tasks)
        {
            if (tasks.Count == 0)
                Monitor.Wait(tasks, MaxIdle);
            isRunning = tasks.TryDequeue(out var task);
            return task;
        }
    }
}

internal static class TaskEndings
{
    /// <summary>Waits for a task to end, well or badly, and goes on in the same thread.</summary>
    public static ConfiguredTaskAwaitable Ended(this Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
}
