using System.Net;
using System.Net.Sockets;

namespace ActorExchange.Chaos;

/// <summary>A TCP proxy on loopback that can cut a connection between any two bytes, in either direction.</summary>
internal sealed class CuttingProxy : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly Lock gate = new();
    private TaskCompletionSource? cut;
    private int bytesBeforeCut;

    public CuttingProxy(int hostPort)
    {
        listener.Start();
        _ = AcceptAsync(hostPort);
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>Lets some more bytes through, and then cuts whichever connection has the next.</summary>
    public Task CutAsync(int afterBytes)
    {
        lock (gate)
        {
            (cut, bytesBeforeCut) = (new(TaskCreationOptions.RunContinuationsAsynchronously), afterBytes);
            return cut.Task;
        }
    }

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync(int hostPort)
    {
        while (true)
            _ = ForwardAsync(await listener.AcceptSocketAsync(), hostPort);
    }

    private async Task ForwardAsync(Socket client, int hostPort)
    {
        using (client)
        using (var host = new Socket(SocketType.Stream, ProtocolType.Tcp))
        {
            await host.ConnectAsync(IPAddress.Loopback, hostPort);
            client.NoDelay = host.NoDelay = true;
            await Task.WhenAny(CopyAsync(client, host), CopyAsync(host, client));
        }
    }

    private async Task CopyAsync(Socket from, Socket to)
    {
        var buffer = new byte[16 * 1024];
        while (await from.ReceiveAsync(buffer) is > 0 and var count)
        {
            var allowed = Allow(count);
            await to.SendAsync(buffer.AsMemory(0, allowed));
            if (allowed < count)
                return;
        }
    }

    private int Allow(int count)
    {
        lock (gate)
        {
            if (cut is null || (bytesBeforeCut -= count) >= 0)
                return count;
            cut.SetResult();
            cut = null;
            return count + bytesBeforeCut;
        }
    }
}
