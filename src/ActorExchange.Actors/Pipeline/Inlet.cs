using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Akka.Actor;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// A gateway's way in: a fixed number of batches that go round. Mailboxes are unbounded, so this is what bounds the
/// work in flight. While all its batches are out, a gateway's input waits, and so its next batch is larger.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore never creates a wait handle.")]
internal sealed class Inlet
{
    private readonly ConcurrentQueue<CommandBatch> idle = new();
    private readonly SemaphoreSlim available;
    private readonly Stages stages;
    private readonly int size;
    private readonly Action? onReturn;

    public Inlet(Stages stages, int size, Action? onReturn = null)
    {
        (this.stages, this.size, this.onReturn) = (stages, size, onReturn);
        available = new SemaphoreSlim(size);
        for (var i = 0; i < size; i++)
            idle.Enqueue(new CommandBatch(stages.Symbols, this));
    }

    public CommandBatch? TryTake() => available.Wait(0) ? Dequeue() : null;

    /// <summary>
    /// Blocks until a batch is free. Throws <see cref="OperationCanceledException"/> if the exchange stops.
    /// </summary>
    public CommandBatch Take()
    {
        available.Wait(stages.Stopped);
        return Dequeue();
    }

    public async ValueTask<CommandBatch> TakeAsync()
    {
        await available.WaitAsync(stages.Stopped).ConfigureAwait(false);
        return Dequeue();
    }

    /// <summary>Gives a batch to the sequencer. Batches sent by one thread take effect in that order.</summary>
    public void Send(CommandBatch batch) => stages.Sequencer.Tell(batch, ActorRefs.NoSender);

    public void Return(CommandBatch batch, int instruments = 0)
    {
        batch.Clear(instruments);
        idle.Enqueue(batch);
        available.Release();
        onReturn?.Invoke();
    }

    /// <summary>Waits until everything sent has been published. The caller must hold no batch.</summary>
    public async Task DrainAsync()
    {
        for (var i = 0; i < size; i++)
            await available.WaitAsync(stages.Stopped).ConfigureAwait(false);
        available.Release(size);
    }

    private CommandBatch Dequeue() =>
        idle.TryDequeue(out var batch) ? batch : throw new InvalidOperationException("a batch is counted but missing");
}
