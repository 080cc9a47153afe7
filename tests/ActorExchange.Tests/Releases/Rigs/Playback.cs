using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace ActorExchange.Tests.Releases;

/// <summary>
/// Plays the clients' side of a recording to a host. A line is a connection's number, then "> FRAME" from the client,
/// "&lt; FRAME" from the release, or "closed". Each frame goes once the host has said all that the release had by then.
/// </summary>
internal sealed class Playback : IDisposable
{
    private readonly Channel<(string Connection, byte[] Frame)> arriving = Channel.CreateUnbounded<(string, byte[])>();
    private readonly Dictionary<string, TcpClient> connections = [];
    private readonly Heard release = new(), today = new();

    /// <summary>Fails unless the host answers as the release did.</summary>
    public static async Task RunAsync(string[] recording, string address)
    {
        using var playback = new Playback();
        foreach (var words in recording.Select(line => line.Split(' ')))
            await playback.PlayAsync(words, address);
        await playback.CatchUpAsync();
        Assert.NotEmpty(playback.release.Lines);
        Assert.Empty(playback.today.Lines.Except(playback.release.Lines));
        Assert.Equal(playback.release.Lines, playback.today.Lines);
    }

    public void Dispose()
    {
        foreach (var connection in connections.Values)
            connection.Dispose();
    }

    private async Task PlayAsync(string[] words, string address)
    {
        var (name, frame) = (words[0], Convert.FromBase64String(words.ElementAtOrDefault(2) ?? ""));
        if (words[1] == "<")
        {
            release.FromHost(name, frame);
            return;
        }

        await CatchUpAsync();
        if (!connections.TryGetValue(name, out var connection))
        {
            connections[name] = connection = new TcpClient { NoDelay = true };
            await connection.ConnectAsync(IPEndPoint.Parse(address));
            _ = ListenAsync(name, connection.GetStream());
        }
        if (words[1] == "closed")
        {
            connection.Dispose();
            return;
        }
        release.FromClient(name, frame);
        today.FromClient(name, frame);
        await connection.GetStream().WriteAsync(frame);
    }

    private async Task CatchUpAsync()
    {
        using var limit = new CancellationTokenSource(Wait.Patience);
        while (!today.Covers(release))
        {
            try
            {
                var (connection, frame) = await arriving.Reader.ReadAsync(limit.Token);
                today.FromHost(connection, frame);
            }
            catch (OperationCanceledException)
            {
                Assert.Fail($"""
                    The host did not say: {release.Lines.Except(today.Lines).FirstOrDefault(Heard.Heartbeat)}
                    Unlike the release, it said: {today.Lines.Except(release.Lines).FirstOrDefault("nothing")}
                    """);
            }
        }
    }

    private async Task ListenAsync(string connection, Stream stream)
    {
        await foreach (var frame in Frames.ReadAsync(stream))
            arriving.Writer.TryWrite((connection, frame));
    }
}
