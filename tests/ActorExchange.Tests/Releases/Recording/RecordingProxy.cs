using System.Net;
using System.Net.Sockets;

namespace ActorExchange.Tests.Releases;

/// <summary>Stands between clients and a host on loopback, and notes each frame for <see cref="Playback"/>.</summary>
internal sealed class RecordingProxy : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly List<string> lines = [];
    private readonly Dictionary<int, TcpClient> open = [];
    private int accepted;

    public RecordingProxy(string host)
    {
        Host = host;
        listener.Start();
        _ = AcceptAsync();
    }

    public string Address => listener.LocalEndpoint.ToString()!;

    /// <summary>While it is null, new connections are turned away.</summary>
    public string? Host { get; set; }

    /// <summary>The connection whose frames from the host are noted but never arrive.</summary>
    public int? LosesAnswersOf { get; set; }

    public int Newest => accepted;

    public void Cut(int connection)
    {
        lock (lines)
        {
            if (!open.Remove(connection, out var client))
                return;
            lines.Add($"{connection} closed");
            client.Dispose();
        }
    }

    /// <summary>The lines since the last call, once every client has gone.</summary>
    public async Task<string[]> TakeAsync()
    {
        await Wait.UntilAsync(() => open.Count == 0);
        lock (lines)
        {
            string[] taken = [.. lines];
            lines.Clear();
            return taken;
        }
    }

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
        {
            var client = await listener.AcceptTcpClientAsync();
            if (Host is { } host)
                _ = RelayAsync(++accepted, client, host);
            else
                client.Dispose();
        }
    }

    private async Task RelayAsync(int connection, TcpClient client, string address)
    {
        using var host = new TcpClient { NoDelay = client.NoDelay = true };
        await host.ConnectAsync(IPEndPoint.Parse(address));
        lock (lines)
            open.Add(connection, client);
        await Task.WhenAny(CopyAsync(connection, '>', client, host), CopyAsync(connection, '<', host, client));
        Cut(connection);
    }

    private async Task CopyAsync(int connection, char direction, TcpClient from, TcpClient to)
    {
        await foreach (var frame in Frames.ReadAsync(from.GetStream()))
        {
            lock (lines)
            {
                if (!open.ContainsKey(connection))
                    return;
                lines.Add($"{connection} {direction} {Convert.ToBase64String(frame)}");
            }
            if (direction == '>' || connection != LosesAnswersOf)
                await to.GetStream().WriteAsync(frame);
        }
    }
}
