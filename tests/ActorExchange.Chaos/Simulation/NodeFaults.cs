using ActorExchange.Actors.Sessions;
using Akka.Actor;

namespace ActorExchange.Chaos.Simulation;

/// <summary>Faults of the storage and of whole nodes. Each leaves exactly one node running.</summary>
internal static class NodeFaults
{
    public static Fault[] All { get; } =
    [
        new("write fails", scene => FailAsync(scene, Stage.BeforeWrite, hangs: false)),
        new("write hangs, then fails", scene => FailAsync(scene, Stage.BeforeWrite, hangs: true)),
        new("write hangs, then commits", HangAsync),
        new("write commits without an answer", scene => FailAsync(scene, Stage.AfterWrite, hangs: true)),
        new("history write fails", FailHistoryAsync),
        new("crash before a write", scene => CrashAsync(scene, Stage.BeforeWrite)),
        new("crash inside a write", CrashInsideWriteAsync),
        new("crash after a write", scene => CrashAsync(scene, Stage.AfterWrite)),
        new("crash between commit and publishing", scene => CrashAsync(scene, Stage.Publishing)),
        new("crash while reports leave", scene => CrashAsync(scene, Stage.SendingReports)),
        new("crash during a snapshot",
            scene => CrashAsync(scene, scene.Any(Stage.BeforeSnapshot, Stage.AfterSnapshot))),
        new("crash during recovery", CrashInRecoveryAsync),
        new("crash during a first login", CrashInFirstLoginAsync),
        new("crash during a resumed login", CrashInResumedLoginAsync),
        new("sessions time out", TimeOutSessionsAsync),
        new("second writer races the first", RaceAsync),
        new("writer replaced while its write hangs", ReplaceAsync),
        new("spare takes over after a crash", scene => TakeOverAsync(scene, SpareCause.Crash)),
        new("spare takes over as a dead node's write arrives", scene => TakeOverAsync(scene, SpareCause.LateWrite)),
        new("spare takes over from a live writer", scene => TakeOverAsync(scene, SpareCause.Split)),
    ];

    private enum SpareCause
    {
        Crash,
        LateWrite,
        Split,
    }

    private static async Task RefuseAsync(Task? after = null)
    {
        await (after ?? Task.CompletedTask);
        throw new StorageFault("the database has not answered");
    }

    // The pipeline should stop by itself. If it goes on instead, the checks show what that has cost.
    private static async Task FailAsync(Scene scene, Stage stage, bool hangs)
    {
        await scene.Site.Current.Traps.SetAsync(stage, () => RefuseAsync(hangs ? scene.PauseAsync() : null));
        await await Task.WhenAny(scene.Site.Current.Death, scene.Clients.ProgressAsync());
        scene.Site.Current.Crash();
        await scene.Site.ReviveAsync();
    }

    // A client that logs in again meanwhile has commands that are taken but not yet answered.
    private static async Task HangAsync(Scene scene)
    {
        var end = new TaskCompletionSource();
        await scene.Site.Current.Traps.SetAsync(scene.Any(Stage.BeforeWrite, Stage.AfterWrite), () => end.Task);
        await scene.Clients.RedialAsync(scene.Random);
        await scene.PauseAsync();
        end.SetResult();
    }

    private static Task FailHistoryAsync(Scene scene) => scene.Site.Current.Traps.SetAsync(
        scene.Any(Stage.BeforeHistory, Stage.AfterHistory), () => RefuseAsync());

    private static async Task CrashAsync(Scene scene, Stage stage)
    {
        await scene.Site.Current.CrashAtAsync(stage);
        await scene.Site.ReviveAsync();
    }

    // The dead node's write arrives while its successor reads the journal, or just before or after that one's first.
    private static async Task CrashInsideWriteAsync(Scene scene)
    {
        var (arrival, successor) = (new TaskCompletionSource(), new Node());
        await scene.Site.Current.CrashAtAsync(Stage.InsideWrite, delay: arrival.Task);
        _ = successor.Traps.SetAsync(scene.Any(Stage.Replaying, Stage.BeforeWrite, Stage.AfterWrite), () =>
        {
            arrival.SetResult();
            return Task.CompletedTask;
        });
        if (!await scene.Site.TryStartAsync(successor))
            await scene.Site.ReviveAsync();
    }

    private static async Task CrashInRecoveryAsync(Scene scene)
    {
        var successor = new Node();
        await scene.Site.Current.CrashAtAsync(Stage.AfterWrite);
        var crash = successor.CrashAtAsync(scene.Any(Stage.Replaying, Stage.BeforeWrite, Stage.AfterWrite));
        await scene.Site.TryStartAsync(successor);
        await crash;
        await scene.Site.ReviveAsync();
    }

    private static Task CrashInFirstLoginAsync(Scene scene) =>
        Task.WhenAll(CrashAsync(scene, Stage.OpeningSession), scene.Clients.AddVisitorAsync(scene.Random.Next()));

    private static Task CrashInResumedLoginAsync(Scene scene) =>
        Task.WhenAll(CrashAsync(scene, Stage.Welcoming), scene.Clients.RedialAsync(scene.Random));

    // The sessions count silence in sweeps, which saves waiting for the seconds.
    private static async Task TimeOutSessionsAsync(Scene scene)
    {
        var node = scene.Site.Current;
        var timeOut = node.Traps.SetAsync(Stage.CancellingOnDisconnect, () => Task.CompletedTask);
        while (!timeOut.IsCompleted && !node.IsDead)
        {
            for (var second = 0; second <= node.Exchange.Parts.Settings.SessionTimeout.TotalSeconds; second++)
                node.Exchange.Access.Sessions.Tell(new SessionsActor.Sweep(), ActorRefs.NoSender);
            await Task.WhenAny(timeOut, Task.Delay(200));
        }
        await timeOut;
    }

    private static async Task RaceAsync(Scene scene)
    {
        var first = scene.Site.Current;
        first.ExpectRival();
        if (await scene.Site.TryStartAsync(new Node()))
            await RetireAsync(scene, first);
    }

    // Until its write ends the old node knows of nothing, and clients go back and forth between the two.
    private static async Task ReplaceAsync(Scene scene)
    {
        var (old, end) = (scene.Site.Current, new TaskCompletionSource());
        old.ExpectRival();
        await old.Traps.SetAsync(scene.Any(Stage.BeforeWrite, Stage.AfterWrite), () => end.Task);
        await scene.Site.ReviveAsync();
        for (var left = scene.Random.Next(4); left > 0; left--)
        {
            await scene.Clients.RedialAsync(scene.Random);
            await scene.PauseAsync();
        }
        end.SetResult();
        await RetireAsync(scene, old);
    }

    // A spare must never need a recovery, whoever else writes meanwhile.
    private static async Task TakeOverAsync(Scene scene, SpareCause cause)
    {
        var (old, spare, arrival) = (scene.Site.Current, new Node(), new TaskCompletionSource());
        var hasTakenOver = await scene.Site.TryStartAsync(spare, async standby =>
        {
            for (var left = scene.Random.Next(4); left > 0; left--)
            {
                await standby.CatchUpAsync();
                await scene.PauseAsync();
            }

            if (cause == SpareCause.Split)
                old.ExpectRival();
            else if (cause == SpareCause.Crash)
                await old.CrashAtAsync(scene.Any(Stage.BeforeWrite, Stage.AfterWrite, Stage.SendingReports));
            else
                await old.CrashAtAsync(Stage.InsideWrite, delay: arrival.Task);
            _ = spare.Traps.SetAsync(scene.Any(Stage.Replaying, Stage.BeforeWrite, Stage.AfterWrite), () =>
            {
                arrival.SetResult();
                return Task.CompletedTask;
            });
        });
        if (!hasTakenOver)
            throw new InvalidOperationException("a spare has failed to take over");
        await RetireAsync(scene, old);
    }

    // It must stop by itself as soon as it tries to write, or its clients would get no further.
    private static async Task RetireAsync(Scene scene, Node old)
    {
        await scene.Clients.ProgressAsync();
        old.Crash();
    }
}
