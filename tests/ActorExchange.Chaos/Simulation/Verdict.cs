namespace ActorExchange.Chaos.Simulation;

/// <summary>The first thing that goes wrong in a round, on whichever thread.</summary>
internal sealed class Verdict
{
    private readonly TaskCompletionSource failure = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Fail(Exception cause) => failure.TrySetException(cause);

    /// <summary>Waits for all the work, but not beyond the first failure in it or anywhere else.</summary>
    public async Task WatchAsync(params IEnumerable<Task> work)
    {
        await Task.WhenAny(failure.Task, Task.WhenAll(work.Select(ReportAsync))).WaitAsync(CrashTest.Patience);
        if (failure.Task.IsCompleted)
            await failure.Task;
    }

    private async Task ReportAsync(Task work)
    {
        try
        {
            await work;
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }
}

/// <summary>A check that has failed, and the first difference that it saw.</summary>
internal sealed class Violation(string check, string difference) : Exception($"{check}: {difference}");
