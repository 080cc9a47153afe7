using System.Diagnostics.CodeAnalysis;
using ActorExchange.Actors;
using ActorExchange.Persistence;
using Serilog;

namespace ActorExchange.Cluster.Running;

/// <summary>Keeps one partition's standby up with its journal. No failure here stops the node.</summary>
[SuppressMessage("Usage", "CA2213", Justification = "The token's source has no timer and no wait handle.")]
internal sealed class Spare : IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500), FailurePause = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource stop = new();
    private readonly Task following;
    private Standby? standby;
    private volatile bool hasCaughtUp;

    public Spare(NodeParts node, int partition) => following = Task.Run(() => FollowAsync(node, partition));

    public bool HasCaughtUp => hasCaughtUp;

    public async Task<Standby?> TakeAsync()
    {
        await stop.CancelAsync();
        await following;
        return standby;
    }

    public async ValueTask DisposeAsync() => await ((await TakeAsync())?.DisposeAsync() ?? default);

    private async Task FollowAsync(NodeParts node, int partition)
    {
        for (var told = ""; !stop.IsCancellationRequested;)
        {
            var pause = Interval;
            try
            {
                if (node.HasDatabase)
                    await CatchUpAsync(node, partition);
            }
            catch (OperationCanceledException stopped) when (stopped.CancellationToken == stop.Token)
            {
                return;
            }
            catch (Exception error)
            {
                // A failure to read leaves the standby sound. Any other may not.
                if (error is not StoreException && Interlocked.Exchange(ref standby, null) is { } unsound)
                    await unsound.DisposeAsync();
                if (node.HasDatabase && told != error.Message)
                    Log.Warning("Partition {Partition} cannot be followed: {Cause:l}", partition, told = error.Message);
                (hasCaughtUp, pause) = (false, FailurePause);
            }

            await Task.Delay(pause, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task CatchUpAsync(NodeParts node, int partition)
    {
        standby ??= await node.StartStandbyAsync(partition);
        await standby.CatchUpAsync(stop.Token);
        if (!hasCaughtUp)
            Log.Information("Partition {Partition} has a spare here", partition);
        hasCaughtUp = true;
    }
}
