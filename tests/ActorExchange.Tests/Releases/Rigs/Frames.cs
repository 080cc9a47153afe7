using System.Buffers.Binary;

namespace ActorExchange.Tests.Releases;

/// <summary>Akka.Remote's framing: each frame comes after its length, in four little-endian bytes.</summary>
internal static class Frames
{
    /// <summary>Each frame with its length, until the connection ends for whatever cause.</summary>
    public static async IAsyncEnumerable<byte[]> ReadAsync(Stream stream)
    {
        while (await NextAsync(stream) is { } frame)
            yield return frame;
    }

    private static async Task<byte[]?> NextAsync(Stream stream)
    {
        try
        {
            var frame = new byte[4];
            await stream.ReadExactlyAsync(frame);
            Array.Resize(ref frame, 4 + BinaryPrimitives.ReadInt32LittleEndian(frame));
            await stream.ReadExactlyAsync(frame.AsMemory(4));
            return frame;
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            return null;
        }
    }
}
