using System.Buffers.Binary;
using ActorExchange.Client.Dispatch;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Client.Remote;

/// <summary>
/// Frames on a stream, each after its length in four little-endian bytes. An oversized frame, or a peer that leaves
/// too much unread, closes the connection.
/// </summary>
internal sealed class FrameConnection(Stream stream, ReadBudget? budget = null) : IThreadPoolWorkItem, IDisposable
{
    public const int MaxUnsentBytes = 16 << 20;

    private readonly Lock gate = new();
    private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ByteWriter unsent = new();
    private ByteWriter sending = new();
    private bool isSending;
    private bool isClosing;

    public Task Closed => closed.Task;

    public int MaxFrameBytes { get; init; } = StreamTransport.MaxFrameBytes;

    /// <summary>Whether a peer that leaves too much unread makes sending fail, rather than being cut off.</summary>
    public bool PushesBack { get; init; }

    /// <summary>False if the connection pushes back, and the frame must be offered again later.</summary>
    public bool TrySend(ReadOnlySpan<byte> frame)
    {
        lock (gate)
        {
            if (PushesBack && unsent.Length > MaxUnsentBytes)
                return false;
            if (!Queue(frame))
                return true;
        }
        _ = SendUnsentAsync();
        return true;
    }

    /// <summary>Sends once the caller's turn is over, or from another thread: it serves many connections.</summary>
    public void Post(ReadOnlySpan<byte> frame)
    {
        lock (gate)
        {
            if (Queue(frame))
                HandOff.Schedule(this);
        }
    }

    /// <summary>Hands over each frame until the connection ends, for whatever cause.</summary>
    public async Task ReceiveAsync(Action<byte[]> receive)
    {
        try
        {
            await new FrameReceiver(stream, MaxFrameBytes, budget, receive).RunAsync();
        }
        catch (Exception error) when (IsLoss(error))
        {
            // Sessions notice through Closed, and recover on a new connection.
        }
        Dispose();
    }

    /// <summary>Closes once what is unsent has gone, or after a second if the peer does not read it.</summary>
    public void Close()
    {
        lock (gate)
        {
            isClosing = true;
            if (isSending)
                Task.Delay(TimeSpan.FromSeconds(1)).ContinueWith(_ => Dispose(), TaskScheduler.Default);
            else
                Dispose();
        }
    }

    public void Dispose()
    {
        if (closed.TrySetResult())
            stream.Dispose();
    }

    void IThreadPoolWorkItem.Execute() => _ = SendUnsentAsync();

    private static bool IsLoss(Exception error) =>
        error is IOException or ObjectDisposedException or OperationCanceledException or NotSupportedException;

    /// <summary>True if the caller must start the sending.</summary>
    private bool Queue(ReadOnlySpan<byte> frame)
    {
        if (unsent.Length > MaxUnsentBytes)
            Dispose();
        if (closed.Task.IsCompleted)
            return false;
        Span<byte> length = stackalloc byte[4];
        BinaryPrimitives.WriteInt32LittleEndian(length, frame.Length);
        unsent.Raw(length);
        unsent.Raw(frame);
        (var wasIdle, isSending) = (!isSending, true);
        return wasIdle;
    }

    private async Task SendUnsentAsync()
    {
        try
        {
            while (TakeUnsent())
                await stream.WriteAsync(sending.Written);
        }
        catch (Exception error) when (IsLoss(error))
        {
            Dispose();
        }
    }

    private bool TakeUnsent()
    {
        lock (gate)
        {
            (unsent, sending) = (sending, unsent);
            unsent.Clear();
            isSending = sending.Length > 0;
            if (!isSending && isClosing)
                Dispose();
            return isSending;
        }
    }
}
