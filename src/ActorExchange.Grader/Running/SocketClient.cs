using System.Buffers.Binary;
using System.Net.Sockets;
using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Running;

/// <summary>A connection to an engine's Unix socket. As in the course, each command is one write.</summary>
internal sealed class SocketClient(Socket socket) : IEngineClient
{
    public const int FrameBytes = 28;

    /// <summary>Returns null while nothing listens there.</summary>
    public static SocketClient? TryConnect(UnixDomainSocketEndPoint address)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            socket.Connect(address);
            return new SocketClient(socket);
        }
        catch (SocketException)
        {
            socket.Dispose();
            return null;
        }
    }

    /// <summary>Writes a command as the <see cref="FrameBytes"/> bytes that an engine reads.</summary>
    public static void Encode(in ScriptCommand command, Span<byte> frame)
    {
        frame.Clear();
        BinaryPrimitives.WriteUInt32LittleEndian(frame, (uint)command.Verb);
        BinaryPrimitives.WriteUInt32LittleEndian(frame[4..], command.Id);
        BinaryPrimitives.WriteUInt32LittleEndian(frame[8..], command.Price);
        BinaryPrimitives.WriteUInt32LittleEndian(frame[12..], command.Count);
        BinaryPrimitives.WriteUInt64LittleEndian(frame[16..], command.Symbol.Bytes);
    }

    // A write that blocks is freed when the runner ends the engine, so it needs no cancellation.
    public void Send(in ScriptCommand command, CancellationToken cancellation)
    {
        Span<byte> frame = stackalloc byte[FrameBytes];
        Encode(command, frame);
        try
        {
            socket.Send(frame);
        }
        catch (SocketException error)
        {
            throw new EngineException($"the engine closed the connection before {command.Place}: {command}", error);
        }
    }

    public void Dispose() => socket.Dispose();
}
