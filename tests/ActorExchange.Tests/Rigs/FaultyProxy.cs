using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace ActorExchange.Tests;

/// <summary>A TCP proxy on loopback that fails as networks do.</summary>
internal sealed class FaultyProxy : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<(Socket Client, Socket Server)> pairs = new();
    private readonly ConcurrentDictionary<Socket, bool> abandoned = new(), silent = new();
    private byte[]? fatalReply;

    public FaultyProxy(string host, int port)
    {
        listener.Start();
        _ = AcceptAsync(host, port);
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public bool HasLostTheReply => fatalReply is null;

    /// <summary>Cuts the connection on which the server next says this, before the client hears it.</summary>
    public void LoseReply(ReadOnlySpan<byte> text) => fatalReply = text.ToArray();

    /// <summary>Closes the clients' ends. The server goes on believing in its own.</summary>
    public void HalfClose()
    {
        foreach (var (client, server) in pairs)
        {
            abandoned[server] = true;
            client.Dispose();
        }
    }

    /// <summary>The connections that are open carry nothing more, and never close. New ones work.</summary>
    public void FallSilent()
    {
        foreach (var (client, server) in pairs)
            silent[client] = silent[server] = true;
    }

    public void Dispose()
    {
        listener.Dispose();
        foreach (var (client, server) in pairs)
        {
            client.Dispose();
            server.Dispose();
        }
    }

    private async Task AcceptAsync(string host, int port)
    {
        while (true)
        {
            var client = await listener.AcceptSocketAsync();
            var server = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = client.NoDelay = true };
            pairs.Enqueue((client, server));
            _ = ForwardAsync(client, server, host, port);
        }
    }

    private async Task ForwardAsync(Socket client, Socket server, string host, int port)
    {
        await server.ConnectAsync(host, port).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAny(CopyAsync(client, server, isReply: false), CopyAsync(server, client, isReply: true));
        client.Dispose();
        if (!abandoned.ContainsKey(server))
            server.Dispose();
    }

    private async Task CopyAsync(Socket from, Socket to, bool isReply)
    {
        var buffer = new byte[16 * 1024];
        while (await from.ReceiveAsync(buffer) is > 0 and var count)
        {
            if (isReply && fatalReply is { } text && buffer.AsSpan(0, count).IndexOf(text) >= 0)
            {
                fatalReply = null;
                return;
            }
            if (!silent.ContainsKey(from))
                await to.SendAsync(buffer.AsMemory(0, count));
        }
    }
}
