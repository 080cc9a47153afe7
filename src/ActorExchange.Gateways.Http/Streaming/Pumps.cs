namespace ActorExchange.Gateways.Http.Streaming;

/// <summary>The named loops that feed one stream. Only the loop that reads the stream starts and stops them.</summary>
internal sealed class Pumps
{
    private readonly Dictionary<string, (CancellationTokenSource Stop, Task Running)> pumps = [];
    private readonly TaskCompletionSource failed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Fails with the first pump that does.</summary>
    public Task Failure => failed.Task;

    public int Count => pumps.Count;

    public void Start(string name, Func<CancellationToken, Task> pump)
    {
        var stop = new CancellationTokenSource();
        pumps.Add(name, (stop, RunAsync(pump, stop.Token)));
    }

    public async Task StopAsync(string name)
    {
        if (!pumps.Remove(name, out var pump))
            return;
        await pump.Stop.CancelAsync();
        await pump.Running;
        pump.Stop.Dispose();
    }

    public Task StopAllAsync() => Task.WhenAll(pumps.Keys.ToList().ConvertAll(StopAsync));

    private async Task RunAsync(Func<CancellationToken, Task> pump, CancellationToken stop)
    {
        try
        {
            // A backlog must not keep the caller from reading on.
            await Task.Yield();
            await pump(stop);
        }
        catch (Exception error)
        {
            if (!stop.IsCancellationRequested)
                failed.TrySetException(error);
        }
    }
}
