using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Running;

/// <summary>Plays each thread of a script on a thread of its own.</summary>
internal sealed class ClientThreads(Script script, IEngine engine, Transcript transcript)
{
    private readonly int[] missing = [.. script.Barriers];
    private readonly TaskCompletionSource[] barriers = [.. script.Barriers.Select(_ => new TaskCompletionSource())];
    private readonly TaskCompletionSource<string> fault = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int sent;
    private int sleeping;
    private int dialled;
    private int connected;

    /// <summary>Whether the engine owes a connection or an answer, as opposed to the clients being asleep.</summary>
    public bool AwaitEngine =>
        IsConnecting || transcript.Answers < Volatile.Read(ref sent) || Volatile.Read(ref sleeping) == 0;

    public int Connected => Volatile.Read(ref connected);

    public bool IsConnecting => Connected < Volatile.Read(ref dialled);

    /// <summary>Completes with the cause when the engine first fails a client.</summary>
    public Task<string> Fault => fault.Task;

    /// <summary>Completes when every thread has ended, by itself, by a fault or by cancellation.</summary>
    public Task PlayAsync(CancellationToken cancellation) => Task.WhenAll(script.Threads.Select(steps =>
        Task.Factory.StartNew(
            () => Play(steps, cancellation),
            CancellationToken.None,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default)));

    private void Play(IReadOnlyList<Step> steps, CancellationToken cancellation)
    {
        IEngineClient? client = null;
        try
        {
            foreach (var step in steps)
            {
                cancellation.ThrowIfCancellationRequested();
                Take(step, ref client, cancellation);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The run is over, and the runner knows why.
        }
        catch (Exception error)
        {
            // Other threads may be waiting for this one, so even a bug must end the run before it is thrown.
            fault.TrySetResult(error.Message);
            if (error is not EngineException)
                throw;
        }
        finally
        {
            client?.Dispose();
        }
    }

    private void Take(Step step, ref IEngineClient? client, CancellationToken cancellation)
    {
        switch (step.Kind)
        {
            case StepKind.Connect:
                Interlocked.Increment(ref dialled);
                client = engine.Connect(cancellation);
                Interlocked.Increment(ref connected);
                break;
            case StepKind.Disconnect:
                client!.Dispose();
                client = null;
                break;
            case StepKind.Send:
                Interlocked.Increment(ref sent);
                client!.Send(script.Commands[(int)step.Value], cancellation);
                break;
            case StepKind.Barrier:
                if (Interlocked.Decrement(ref missing[step.Value]) == 0)
                    barriers[step.Value].SetResult();
                barriers[step.Value].Task.Wait(cancellation);
                break;
            case StepKind.Sleep:
                Interlocked.Increment(ref sleeping);
                cancellation.WaitHandle.WaitOne((int)step.Value);
                Interlocked.Decrement(ref sleeping);
                break;
            case StepKind.Wait:
                transcript.Answered(step.Value).Wait(cancellation);
                break;
        }
    }
}
