using System.Net.Sockets;
using System.Text;

namespace ActorExchange.Tests;

/// <summary>A client of the course's socket protocol.</summary>
internal sealed class CourseClient(Socket socket) : IDisposable
{
    public Socket Socket => socket;

    public static async Task<CourseClient> ConnectAsync(string path)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        await Wait.UntilAsync(() =>
        {
            try
            {
                socket.Connect(new UnixDomainSocketEndPoint(path));
            }
            catch (SocketException)
            {
                socket.Dispose();
                socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
            }
            return socket.Connected;
        });
        return new CourseClient(socket);
    }

    /// <summary>A command, with rubbish in the bytes that mean nothing.</summary>
    public static byte[] Frame(char type, uint id, string symbol = "", uint price = 0, uint count = 0) =>
    [
        .. BitConverter.GetBytes((uint)type), .. BitConverter.GetBytes(id), .. BitConverter.GetBytes(price),
        .. BitConverter.GetBytes(count), .. Encoding.Latin1.GetBytes((symbol + '\0').PadRight(12, '\xEE')),
    ];

    public void Send(char type, uint id, string symbol = "", uint price = 0, uint count = 0) =>
        socket.Send(Frame(type, id, symbol, price, count));

    public async Task<bool> IsClosedAsync() => await socket.ReceiveAsync(new byte[1]).Soon() == 0;

    public void Dispose() => socket.Dispose();
}
