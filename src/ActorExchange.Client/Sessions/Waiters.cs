using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Client.Sessions;

/// <summary>The tasks that wait for commands to be answered, by the commands' numbers.</summary>
internal sealed class Waiters(string account, int partition)
{
    private readonly Queue<(long Command, TaskCompletionSource<IReadOnlyList<Report>> Task)> answers = new();
    private readonly Queue<(long Command, TaskCompletionSource Task)> flushes = new();
    private readonly Queue<(long Command, TaskCompletionSource Task)> rooms = new();
    private List<Report>? collected;

    /// <summary>Whether a caller needs reports to keep coming. One that waits for room to send does not.</summary>
    public bool NeedReports => answers.Count + flushes.Count > 0;

    public Task<IReadOnlyList<Report>> ForAnswer(long command)
    {
        var task = new TaskCompletionSource<IReadOnlyList<Report>>(TaskCreationOptions.RunContinuationsAsynchronously);
        answers.Enqueue((command, task));
        return task.Task;
    }

    public Task ForFlush(long command) => Add(flushes, command);

    public Task ForRoom(long command) => Add(rooms, command);

    /// <summary>Keeps a report of the command being answered, if anyone waits for that answer.</summary>
    public void Collect(long command, ReadOnlySpan<byte> record, long sequence)
    {
        if (answers.TryPeek(out var waiter) && waiter.Command == command)
            (collected ??= new List<Report>(1)).Add(ReportCodec.Read(record).Unpack(account, sequence, partition));
    }

    public void EndAnswer()
    {
        if (collected is not null)
            answers.Dequeue().Task.SetResult(collected);
        collected = null;
    }

    public void Release(long answered)
    {
        Release(flushes, answered);
        Release(rooms, answered);
    }

    public void Fail(Exception error)
    {
        while (answers.TryDequeue(out var answer))
            answer.Task.SetException(error);
        while (flushes.TryDequeue(out var waiter) || rooms.TryDequeue(out waiter))
            waiter.Task.SetException(error);
    }

    private static Task Add(Queue<(long, TaskCompletionSource)> queue, long command)
    {
        var task = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        queue.Enqueue((command, task));
        return task.Task;
    }

    private static void Release(Queue<(long Command, TaskCompletionSource Task)> queue, long answered)
    {
        while (queue.TryPeek(out var waiter) && waiter.Command <= answered)
            queue.Dequeue().Task.SetResult();
    }
}
