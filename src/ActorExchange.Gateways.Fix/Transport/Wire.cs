using System.Buffers;
using System.Text;
using System.Threading.Channels;
using QuickFix;

namespace ActorExchange.Gateways.Fix.Transport;

/// <summary>
/// One connection, as its session's thread sees it: no call blocks, and what is sent is held back until the session has
/// committed it and calls <see cref="Release"/>.
/// </summary>
internal sealed class Wire(Stream stream, FrameReader reader) : IResponder, IDisposable
{
    /// <summary>With this much unwritten, the session takes no more input and holds back what it has to send.</summary>
    private const int BusyBytes = 1 << 20;

    /// <summary>Only resends can pass <see cref="BusyBytes"/> by much. This fits the largest one.</summary>
    private const int MaxBytes = 64 << 20;

    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(2);

    private readonly Channel<string> incoming = Channel.CreateBounded<string>(1024);
    private readonly Channel<ReadOnlyMemory<byte>> outgoing = Channel.CreateUnbounded<ReadOnlyMemory<byte>>();
    private readonly CancellationTokenSource aborting = new();
    private readonly TaskCompletionSource closing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ArrayBufferWriter<byte> held = new();
    private long unwritten;
    private volatile bool hasReadAll;

    /// <summary>Called when there is input, or room for output.</summary>
    public Action Wake { get; set; } = () => { };

    /// <summary>Why the input has ended, if it broke a rule.</summary>
    public string? Fault { get; private set; }

    public bool IsDisconnected { get; private set; }

    public bool HasEnded => incoming.Reader.Completion.IsCompleted || aborting.IsCancellationRequested;

    /// <summary>Unlike <see cref="HasEnded"/>, this holds while messages are still unread.</summary>
    public bool HasHungUp => hasReadAll || aborting.IsCancellationRequested;

    public bool HasRoom => !IsDisconnected && Volatile.Read(ref unwritten) + held.WrittenCount < BusyBytes;

    public string? TryRead() => incoming.Reader.TryRead(out var frame) ? frame : null;

    public bool Send(string s)
    {
        if (Volatile.Read(ref unwritten) + held.WrittenCount > MaxBytes)
        {
            Fault = $"more than {MaxBytes >> 20} MB are unread";
            aborting.Cancel();
            return false;
        }
        Encoding.Latin1.GetBytes(s, held);
        return true;
    }

    public void Disconnect() => IsDisconnected = true;

    public void Release()
    {
        if (held.WrittenCount > 0)
        {
            Interlocked.Add(ref unwritten, held.WrittenCount);
            outgoing.Writer.TryWrite(held.WrittenMemory);
            held = new();
        }
    }

    /// <summary>
    /// Closes the connection once what was released is written, or soon regardless. It is the last call.
    /// </summary>
    public void Close()
    {
        outgoing.Writer.TryComplete();
        closing.TrySetResult();
    }

    /// <summary>Moves bytes until the session has closed the connection.</summary>
    public async Task RunAsync()
    {
        var moving = Task.WhenAll(ReadAsync(), WriteAsync());
        await closing.Task;
        aborting.CancelAfter(Linger);
        await moving;
    }

    public void Dispose() => aborting.Dispose();

    private async Task ReadAsync()
    {
        try
        {
            while (await reader.ReadAsync(aborting.Token) is { } frame)
            {
                await incoming.Writer.WriteAsync(frame, aborting.Token);
                Wake();
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException or OperationCanceledException)
        {
            Fault ??= (error as InvalidDataException)?.Message;
        }
        finally
        {
            hasReadAll = true;
            incoming.Writer.Complete();
            Wake();
        }
    }

    private async Task WriteAsync()
    {
        try
        {
            await foreach (var bytes in outgoing.Reader.ReadAllAsync(aborting.Token))
            {
                await stream.WriteAsync(bytes, aborting.Token);
                Interlocked.Add(ref unwritten, -bytes.Length);
                Wake();
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            // Whatever was not written can be asked for again.
        }
        finally
        {
            await aborting.CancelAsync();
            Wake();
        }
    }
}
