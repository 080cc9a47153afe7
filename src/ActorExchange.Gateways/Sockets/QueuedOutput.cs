using System.Collections.Concurrent;

namespace ActorExchange.Gateways.Sockets;

/// <summary>
/// Writes on a thread of its own, so that a slow reader holds up the socket's clients and nobody else.
/// </summary>
internal sealed class QueuedOutput : WriteOnlyStream
{
    private const int PauseBytes = 4 << 20;
    private const int MaxBytes = 1 << 30;

    private readonly BlockingCollection<byte[]> blocks = [];
    private long queuedBytes;

    public QueuedOutput(Stream output) => Completion = Task.Factory.StartNew(
        () => CopyTo(output.Write), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>
    /// Fails if the output does; otherwise completes after <see cref="Complete"/>, once all is written.
    /// </summary>
    public Task Completion { get; }

    public bool IsBackedUp => Volatile.Read(ref queuedBytes) > PauseBytes;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (Interlocked.Add(ref queuedBytes, buffer.Length) > MaxBytes)
            throw new IOException("1 GB of the socket's output is waiting, and nothing is reading standard output");
        blocks.Add(buffer.ToArray());
    }

    public void Complete() => blocks.CompleteAdding();

    private void CopyTo(Action<ReadOnlySpan<byte>> write)
    {
        foreach (var block in blocks.GetConsumingEnumerable())
        {
            write(block);
            Interlocked.Add(ref queuedBytes, -block.Length);
        }
    }
}
