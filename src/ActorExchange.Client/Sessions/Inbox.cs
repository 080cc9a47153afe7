using System.Threading.Channels;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>The reports that have arrived and are not yet read, still in their packets.</summary>
internal sealed class Inbox
{
    /// <summary>The most reports kept for a reader that has not started, or that waits for an answer.</summary>
    public const int MaxUnread = 1_000_000;

    private readonly Channel<Reports> packets = Channel.CreateUnbounded<Reports>();
    private long dropped;
    private long read;

    /// <summary>The last report that has arrived, or -1 until the host has said where the stream starts.</summary>
    public long Received { get; private set; } = -1;

    public bool HasReader { get; private set; }

    public void StartAfter(long sequence) => Received = read = sequence;

    public void Add(Reports packet)
    {
        Received += packet.Count;
        packets.Writer.TryWrite(packet);

        // A caller that only awaits its own answers must not be stopped by a stream that it never reads.
        while (!HasReader && Received - read > MaxUnread && TryTake() is { } oldest)
            dropped += oldest.Count;
    }

    /// <summary>How far to acknowledge. Holding back makes the host wait for a slow reader.</summary>
    public long Acknowledgeable(bool callerWaits) =>
        !HasReader ? Received : callerWaits ? Math.Min(Received, read + MaxUnread) : read;

    public void BeginReading()
    {
        if (HasReader)
            throw new InvalidOperationException("The reports already have a reader.");
        if (dropped > 0)
        {
            var cause = $"{dropped} reports were dropped, since more than {MaxUnread} came while nobody was reading";
            dropped = 0;
            throw new ExchangeException(ExchangeError.TooFarBehind, cause);
        }
        HasReader = true;
    }

    public void EndReading() => HasReader = false;

    public Reports? TryTake()
    {
        if (packets.Reader.TryRead(out var packet))
            read += packet.Count;
        return packet;
    }

    public ValueTask<bool> WaitAsync(CancellationToken cancellation) => packets.Reader.WaitToReadAsync(cancellation);

    public void Complete(Exception? error) => packets.Writer.TryComplete(error);
}
