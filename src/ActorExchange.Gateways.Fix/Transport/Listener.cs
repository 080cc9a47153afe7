using System.Collections.Concurrent;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Serilog;

namespace ActorExchange.Gateways.Fix.Transport;

/// <summary>Accepts connections, secures them, and reads the first message of each.</summary>
internal sealed class Listener : IAsyncDisposable
{
    private static readonly TimeSpan LogonTimeout = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentDictionary<Task, bool> connections = new();
    private readonly FixSite site;
    private readonly Action<Wire, string> admit;
    private readonly Task accepting;

    /// <param name="site">The port, its certificate and its limit.</param>
    /// <param name="admit">Takes a connection over, or refuses it with <see cref="InvalidDataException"/>.</param>
    public Listener(FixSite site, Action<Wire, string> admit)
    {
        (this.site, this.admit) = (site, admit);
        accepting = AcceptAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await accepting;
        await Task.WhenAll(connections.Keys);
        stopping.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                Take(await site.Listener.AcceptAsync(stopping.Token));
            }
            catch (Exception error) when (error is SocketException or OperationCanceledException)
            {
                // Out of file handles, most likely, so trying again at once would only spin.
                await Task.Delay(100, stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private void Take(Socket socket)
    {
        if (connections.Count >= site.MaxConnections)
        {
            Log.Warning(
                "A FIX connection is refused: {Limit} are open (exchange.limits.connections)", site.MaxConnections);
            socket.Dispose();
            return;
        }
        var serving = Task.Run(() => ServeAsync(socket));
        connections[serving] = true;
        serving.ContinueWith(served => connections.TryRemove(served, out _), TaskScheduler.Default);
    }

    private async Task ServeAsync(Socket socket)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
        timeout.CancelAfter(LogonTimeout);
        try
        {
            socket.NoDelay = true;
            await using var stream = await SecureAsync(new NetworkStream(socket), timeout.Token);
            var reader = new FrameReader(stream);
            if (await reader.ReadAsync(timeout.Token) is not { } first)
                return;
            using var wire = new Wire(stream, reader);
            admit(wire, first);
            await wire.RunAsync();
        }
        catch (Exception error)
            when (error is InvalidDataException or AuthenticationException or IOException or SocketException)
        {
            Log.Warning("A FIX connection is refused: {Cause:l}", error.Message);
        }
        catch (OperationCanceledException)
        {
            Log.Debug("A FIX connection is closed: it sent no Logon");
        }
        finally
        {
            socket.Dispose();
        }
    }

    private async Task<Stream> SecureAsync(Stream plain, CancellationToken cancellation)
    {
        if (site.Certificate is null)
            return plain;
        var secure = new SslStream(plain);
        await secure.AuthenticateAsServerAsync(new() { ServerCertificateContext = site.Certificate }, cancellation);
        return secure;
    }
}
