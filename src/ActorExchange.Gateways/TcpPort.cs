using System.Net;
using System.Net.Sockets;

namespace ActorExchange.Gateways;

/// <summary>Takes a port before anything else starts, so that a port in use fails at once and in one line.</summary>
internal static class TcpPort
{
    public static Socket Listen(IPEndPoint endPoint)
    {
        var listener = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            listener.Bind(endPoint);
            listener.Listen();
            return listener;
        }
        catch (SocketException error)
        {
            listener.Dispose();
            throw new IOException($"cannot listen on {endPoint}: {error.Message}", error);
        }
    }
}
