using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using ActorExchange.Client.Dispatch;

namespace ActorExchange.Client.Remote;

/// <summary>The reading half of a <see cref="FrameConnection"/>.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The buffer holds no resource, and would close the stream twice.")]
internal sealed class FrameReceiver(Stream stream, int maxFrameBytes, ReadBudget? budget, Action<byte[]> receive)
{
    // A few commands or reports, with Akka's envelope.
    private const int BriefFrameBytes = 1024;

    private readonly BufferedStream input = new(stream, 16 * 1024);
    private readonly byte[] header = new byte[4];
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Hands over each frame, until the stream ends or a frame is too large.</summary>
    public Task RunAsync()
    {
        _ = ReceiveFromAsync(ReadAsync(pause: null));
        return ended.Task;
    }

    private async Task ReceiveFromAsync(Task<byte[]?> next)
    {
        try
        {
            for (var frame = await next.ConfigureAwait(ConfigureAwaitOptions.ForceYielding); frame is not null;)
            {
                next = ReadAsync(budget?.Spend(frame.Length));
                if (frame.Length <= BriefFrameBytes && !next.IsCompleted)
                {
                    HandOver(frame, next);
                    return;
                }
                receive(frame);
                frame = await next;
            }
            ended.SetResult();
        }
        catch (Exception error)
        {
            ended.TrySetException(error);
        }
    }

    // The reading goes on without this thread, which a small request for much work could keep for seconds.
    private void HandOver(byte[] frame, Task<byte[]?> next)
    {
        using var lent = HandOff.If(isBrief: true);
        receive(frame);
        _ = ReceiveFromAsync(next);
    }

    private async Task<byte[]?> ReadAsync(TimeSpan? pause)
    {
        if (pause is not null)
            await Task.Delay(pause.Value);
        if (await input.ReadAtLeastAsync(header, header.Length, throwOnEndOfStream: false) < header.Length)
            return null;
        var length = BinaryPrimitives.ReadUInt32LittleEndian(header);
        if (length > maxFrameBytes)
            return null;
        var frame = GC.AllocateUninitializedArray<byte>((int)length);
        await input.ReadExactlyAsync(frame);
        return frame;
    }
}
