using ActorExchange.Actors;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Chaos.Simulation;

/// <summary>
/// One life of a pipeline, standing for a process. A crash cuts it off from the database and the clients at once, so
/// nothing that its actors do until they have stopped can be seen.
/// </summary>
internal sealed class Node : IReportSink
{
    private readonly TaskCompletionSource death = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool hasRival;

    public Traps Traps { get; } = new();

    /// <summary>Set once it has recovered.</summary>
    public Exchange Exchange { get; set; } = null!;

    public Task Death => death.Task;

    public bool IsDead => death.Task.IsCompleted;

    public void Crash() => death.TrySetResult();

    /// <summary>Completes once it has crashed there.</summary>
    /// <param name="stage">Where.</param>
    /// <param name="delay">What the work that it was doing waits for.</param>
    public Task CrashAtAsync(Stage stage, Task? delay = null) => Traps.SetAsync(stage, () =>
    {
        Crash();
        return delay ?? Task.CompletedTask;
    });

    /// <summary>
    /// From now on it writes before it takes a login, as a cluster's node does to prove that it has not been replaced.
    /// A single host has a lock instead, and takes logins at once.
    /// </summary>
    public void ExpectRival() => hasRival = true;

    /// <summary>Runs a login when the node may take it, which is never if it has been replaced.</summary>
    public async Task AdmitAsync(Action logIn)
    {
        if (hasRival)
        {
            var inlet = Exchange.OpenInlet(batches: 1);
            var batch = await inlet.TakeAsync();
            batch.Add(new PackedCommand { Kind = CommandKind.Tick });
            inlet.Send(batch);
            await inlet.DrainAsync();
        }
        logIn();
    }

    public void Publish(RoutedBatch batch)
    {
        if (batch.Sequenced.IsReplay || !batch.Input.ChangesState)
            return;
        _ = Traps.PassAsync(Stage.Publishing);
        if (batch.Input.Directives.Exists(directive => directive is SessionOpened))
            _ = Traps.PassAsync(Stage.OpeningSession);
        foreach (var command in batch.Input.Commands)
        {
            if (command.Kind == CommandKind.Disconnect)
                _ = Traps.PassAsync(Stage.CancellingOnDisconnect);
        }
    }
}
