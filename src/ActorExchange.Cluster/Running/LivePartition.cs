using ActorExchange.Actors;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Persistence;
using ActorExchange.Protocol.Packed;
using Serilog;

namespace ActorExchange.Cluster.Running;

/// <summary>A partition's pipeline while this node is its writer. If it fails, the node stops.</summary>
internal sealed class LivePartition : IAsyncDisposable
{
    private const int MaxStarts = 5;

    private static readonly TimeSpan StartPause = TimeSpan.FromMilliseconds(200);

    private readonly CancellationTokenSource stop = new();
    private readonly Inlet inlet;
    private readonly Task serving;

    private LivePartition(NodeParts node, Exchange exchange)
    {
        (Exchange, inlet) = (exchange, exchange.OpenInlet(batches: 1));
        serving = node.WhileRunning?.Invoke(exchange, stop.Token) ?? Task.CompletedTask;
        foreach (var work in (Task[])[exchange.Completion, serving])
        {
            _ = work.ContinueWith(
                failed => node.Fail(failed.Exception!.InnerException!),
                CancellationToken.None,
                TaskContinuationOptions.OnlyOnFaulted,
                TaskScheduler.Default);
        }
    }

    public Exchange Exchange { get; }

    /// <summary>From this node's standby, or else from the stored data.</summary>
    public static async Task<LivePartition> StartAsync(NodeParts node, int index)
    {
        for (var failures = 0; ;)
        {
            await node.Database.Lock.WhenConnectedAsync();
            try
            {
                var standby = await node.Spares.TakeAsync(index);
                var source = standby is null ? "the stored data" : "its spare";
                var exchange = await (standby ?? await node.StartStandbyAsync(index)).TakeOverAsync();
                Log.Information("Partition {Partition} is here, from {Source:l}", index, source);
                return new LivePartition(node, exchange);
            }
            catch (StoreException error)
            {
                // An outage is waited out, however often it comes.
                if (await node.Database.Lock.AnswersAsync() && ++failures == MaxStarts)
                    throw;
                Log.Warning("Partition {Partition} tries again to start: {Cause:l}", index, error.Message);
                await Task.Delay(StartPause);
            }
        }
    }

    /// <summary>Proves, by a write, that no other node has taken over.</summary>
    public async Task ConfirmAsync()
    {
        var batch = await inlet.TakeAsync();
        batch.Add(new PackedCommand { Kind = CommandKind.Tick });
        inlet.Send(batch);
        await inlet.DrainAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Exchange.DisposeAsync();
        stop.Dispose();
    }
}
