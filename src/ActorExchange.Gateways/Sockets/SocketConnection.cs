using System.Net.Sockets;
using ActorExchange.Actors.Pipeline;
using Serilog;

namespace ActorExchange.Gateways.Sockets;

/// <summary>One client of the socket, and the part of a frame that its last read ended in.</summary>
internal sealed class SocketConnection(Socket socket, uint number, bool anyoneCancels) : IDisposable
{
    private readonly byte[] partial = new byte[SocketFrame.Size];
    private int partialLength;

    /// <summary>
    /// Reads once, at most as many frames as fit <paramref name="buffer"/>. False once the connection is over.
    /// </summary>
    public bool ReadInto(CommandBatch batch, Span<byte> buffer)
    {
        partial.AsSpan(0, partialLength).CopyTo(buffer);
        var received = socket.Receive(buffer[partialLength..], SocketFlags.None, out _);
        if (received == 0)
        {
            if (partialLength > 0)
                Log.Warning("Connection {Connection} closed {Bytes} bytes into a command", number, partialLength);
            return false;
        }

        var bytes = SocketFrame.AddAll(buffer[..(partialLength + received)], number, anyoneCancels, batch);
        if (bytes.Length >= SocketFrame.Size)
        {
            Log.Warning(
                "Connection {Connection} is closed: its command type, 0x{Type:x8}, is not B, S or C",
                number,
                BitConverter.ToUInt32(bytes));
            return false;
        }
        bytes.CopyTo(partial);
        partialLength = bytes.Length;
        return true;
    }

    public void Dispose() => socket.Dispose();
}
