using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using Akka.Actor;

namespace ActorExchange.Actors;

/// <summary>
/// A pipeline that replays a journal while another writes it, so that it can take over without a recovery. It writes
/// nothing until then. Call one method at a time.
/// </summary>
internal sealed class Standby(Exchange exchange, IJournal journal, long position) : IAsyncDisposable
{
    private readonly Inlet inlet = exchange.OpenInlet();
    private bool hasFollowed;

    public static async Task<Standby> StartAsync(ActorSystem system, ExchangeParts parts)
    {
        var journal = parts.Journal ?? throw new ArgumentException("a standby needs a journal", nameof(parts));
        parts.Gauges.IsStandby = true;
        try
        {
            var state = PartitionState.Of(await journal.LoadSnapshotAsync().ConfigureAwait(false));
            return new(await Exchange.CreateAsync(system, parts, state).ConfigureAwait(false), journal, state.Position);
        }
        catch
        {
            parts.Gauges.Retire();
            throw;
        }
    }

    /// <summary>Replays what is new. After a failure to read, it can be called again.</summary>
    public async Task CatchUpAsync(CancellationToken cancellation = default)
    {
        await ReplayAsync(cancellation).ConfigureAwait(false);
        hasFollowed = true;
        if (exchange.Historian is { Backlog.IsLarge: true } historian)
            await historian.ForgetFiledAsync().ConfigureAwait(false);
    }

    /// <summary>Becomes the journal's writer. If that fails, the pipeline has stopped.</summary>
    public async Task<Exchange> TakeOverAsync()
    {
        await exchange.StopIfFailsAsync(FenceAndGoLiveAsync()).ConfigureAwait(false);
        exchange.Parts.Gauges.IsStandby = false;
        return exchange;
    }

    public ValueTask DisposeAsync() => exchange.DisposeAsync();

    // Going live changes the state before it writes, so it cannot lose a race with the last writer and try again. An
    // entry that changes nothing can, and once it is in the journal, that writer's next position is taken.
    private async Task FenceAndGoLiveAsync()
    {
        do
            await ReplayAsync(CancellationToken.None).ConfigureAwait(false);
        while (!await TryFenceAsync().ConfigureAwait(false));

        await Recovery.SendAsync(Recovery.Fence(), ++position, inlet).ConfigureAwait(false);
        await exchange.GoLiveAsync(position, inlet, hasFollowed).ConfigureAwait(false);
    }

    private async Task<bool> TryFenceAsync()
    {
        try
        {
            await journal.AppendAsync(position + 1, Recovery.Fence()).ConfigureAwait(false);
            return true;
        }
        catch (IOException)
        {
            if (await journal.ChecksumAsync(position + 1).ConfigureAwait(false) is null)
                throw;
            return false;
        }
    }

    private async Task ReplayAsync(CancellationToken cancellation)
    {
        await foreach (var entry in journal.ReadAsync(position).ConfigureAwait(false))
        {
            cancellation.ThrowIfCancellationRequested();
            await Recovery.SendAsync(entry, ++position, inlet).ConfigureAwait(false);
        }

        await inlet.DrainAsync().ConfigureAwait(false);
    }
}
