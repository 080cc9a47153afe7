using System.Diagnostics;
using ActorExchange.Grader.Checking;
using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Running;

/// <summary>Plays a script against an engine and checks what the engine prints.</summary>
/// <param name="options">The rules to check by.</param>
/// <param name="patience">How long the engine may be silent while it owes an answer or a connection.</param>
internal sealed class Runner(CheckOptions options, TimeSpan patience)
{
    public static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>Runs the script once, and stops the engine however the run ends.</summary>
    public async Task<Verdict> RunAsync(Script script, IEngine engine, CancellationToken cancellation = default)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var transcript = new Transcript(script);
        var clients = new ClientThreads(script, engine, transcript);
        var reading = Task.Factory.StartNew(
            () => transcript.Read(engine.Output),
            CancellationToken.None,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default);
        var playing = clients.PlayAsync(ending.Token);

        var ended = Task.WhenAny(Task.WhenAll(playing, transcript.Complete), reading, clients.Fault);
        var silence = await WatchAsync(ended, clients, transcript, cancellation);
        var fault = clients.Fault.IsCompleted ? await clients.Fault
            : silence is not null && clients.IsConnecting ? $"the engine took no connection {silence}"
            : null;

        await ending.CancelAsync();
        var crash = await StopAsync(engine);
        await playing;
        var malformed = await reading;
        cancellation.ThrowIfCancellationRequested();

        // Once its output is no longer read, an engine may die of the closed pipe. That is not its fault.
        if (malformed is not null)
            return new Verdict(malformed, transcript.Lines.Count);
        var verdict = Checker.Check(script, transcript.Lines, options);
        return transcript.Overflowed
            ? verdict
            : verdict with { Violation = Blame(verdict.Violation, crash ?? fault, silence) };
    }

    private static Violation? Blame(Violation? found, string? fault, string? silence) => found switch
    {
        // A crash can lose any line still in a buffer, so what the checker makes of the rest says little.
        _ when fault is not null => new(Rule.EngineFault, fault),
        { Rule: Rule.AllAnswered } => found with
        {
            Cause = $"{found.Cause}: {(silence is null ? "the output ended" : $"the engine was silent {silence}")}",
        },
        _ => found,
    };

    private static async Task<string?> StopAsync(IEngine engine)
    {
        try
        {
            await engine.StopAsync();
            return null;
        }
        catch (EngineException crash)
        {
            return crash.Message;
        }
    }

    /// <summary>Waits for the run to end. If silence ends it, returns its length in words.</summary>
    private async Task<string?> WatchAsync(
        Task ended, ClientThreads clients, Transcript transcript, CancellationToken cancellation)
    {
        var quiet = Stopwatch.StartNew();
        var seen = (Lines: 0, Connections: 0);
        while (!ended.IsCompleted && !cancellation.IsCancellationRequested)
        {
            await Task.WhenAny(ended, Task.Delay(PollInterval, cancellation));
            var progress = (transcript.Lines.Count, clients.Connected);
            if (progress != seen || !clients.AwaitEngine)
                quiet.Restart();
            else if (quiet.Elapsed > patience)
                return $"for {patience.TotalSeconds} s";
            seen = progress;
        }

        return null;
    }
}
