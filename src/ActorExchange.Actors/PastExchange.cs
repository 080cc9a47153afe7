using ActorExchange.Actors.Durability;
using ActorExchange.Actors.History;
using ActorExchange.Actors.Pipeline;
using Akka.Actor;

namespace ActorExchange.Actors;

/// <summary>
/// An exchange as it once was: a stored state, and as much of the journal after it as it has been given.
/// </summary>
internal sealed class PastExchange(Exchange exchange, long position) : IReplay
{
    private readonly Inlet inlet = exchange.OpenInlet();

    public static async Task<PastExchange> StartAsync(ActorSystem system, ExchangeParts parts, Snapshot? start)
    {
        var state = PartitionState.Of(start);
        var started = Exchange.StartAsync(system, parts with { IsReadOnly = true }, state);
        return new(await started.ConfigureAwait(false), state.Position);
    }

    public async Task PlayAsync(IJournal journal, long upTo, Func<bool> isEnough, CancellationToken cancellation)
    {
        await foreach (var entry in journal.ReadAsync(position).ConfigureAwait(false))
        {
            cancellation.ThrowIfCancellationRequested();
            await Recovery.SendAsync(entry, ++position, inlet).ConfigureAwait(false);
            if (position < upTo && !isEnough())
                continue;
            await inlet.DrainAsync().ConfigureAwait(false);
            return;
        }
        throw new IOException($"the journal ends before entry {upTo}");
    }

    /// <summary>Runs every command that had entered by a time.</summary>
    /// <param name="journal">The commands.</param>
    /// <param name="time">UTC ticks.</param>
    /// <param name="repeats">Needed after a checkpoint, which cannot tell them itself.</param>
    public async Task PlayUntilAsync(IJournal journal, long time, RepeatedIds? repeats)
    {
        await foreach (var entry in journal.ReadAsync(position).ConfigureAwait(false))
        {
            position++;
            for (int offset = 0, before = 0; offset < entry.Length; before++)
            {
                var batch = await inlet.TakeAsync().ConfigureAwait(false);
                offset += Recovery.Read(entry.AsSpan(offset), batch, position);
                if (batch.ReplayTime > time)
                {
                    inlet.Return(batch);
                    return;
                }
                if (repeats is not null)
                    await repeats.VoidAsync(batch, new(position - 1, before)).ConfigureAwait(false);
                inlet.Send(batch);
            }
        }
    }

    /// <summary>Their rows go to the sinks.</summary>
    public async Task AskAsync(params Query[] queries)
    {
        var batch = await inlet.TakeAsync().ConfigureAwait(false);
        foreach (var query in queries)
            batch.Add(new Sender(Sender.SocketAccount, Origin: 0), query);
        inlet.Send(batch);
        await inlet.DrainAsync().ConfigureAwait(false);
    }

    public async Task<Snapshot> CheckpointAsync() =>
        await exchange.CaptureAsync(StateForm.Checkpoint).ConfigureAwait(false) with { Position = position };

    /// <summary>If one of its actors has failed, this throws the cause.</summary>
    public async ValueTask DisposeAsync()
    {
        await exchange.DisposeAsync().ConfigureAwait(false);
        await exchange.Completion.ConfigureAwait(false);
    }
}
