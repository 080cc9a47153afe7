using System.Collections.Concurrent;

namespace ActorExchange.Chaos.Simulation;

/// <summary>The places at which a fault can strike a node.</summary>
internal enum Stage
{
    BeforeWrite,

    /// <summary>The database has the write, and commits it even if its sender dies.</summary>
    InsideWrite,

    /// <summary>The write is committed, and its sender has yet to hear of it.</summary>
    AfterWrite,

    /// <summary>The batch has been matched, and its reports have yet to leave.</summary>
    Publishing,
    SendingReports,
    BeforeSnapshot,
    AfterSnapshot,
    BeforeHistory,
    AfterHistory,
    Replaying,

    /// <summary>A new session is in the journal, and its client has yet to hear of it.</summary>
    OpeningSession,
    Welcoming,
    CancellingOnDisconnect,
}

/// <summary>Effects that wait for a node to reach a stage. Each is sprung once.</summary>
internal sealed class Traps
{
    private readonly ConcurrentDictionary<Stage, Func<Task>> waiting = new();

    /// <summary>Completes once it has been sprung. The node's work waits for the effect, and fails with it.</summary>
    public Task SetAsync(Stage stage, Func<Task> effect)
    {
        var sprung = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        waiting[stage] = () =>
        {
            var outcome = effect();
            sprung.SetResult();
            return outcome;
        };
        return sprung.Task;
    }

    public Task PassAsync(Stage stage) => waiting.TryRemove(stage, out var effect) ? effect() : Task.CompletedTask;
}

/// <summary>A failure of the simulated storage. A pipeline that stops for anything else has a bug.</summary>
internal sealed class StorageFault(string cause) : IOException(cause);
