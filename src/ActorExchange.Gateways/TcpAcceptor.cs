using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Serilog;

namespace ActorExchange.Gateways;

/// <param name="Listener">A port that is already listening.</param>
/// <param name="Certificate">With one, the port speaks only TLS.</param>
/// <param name="MaxConnections">Any more are closed at once.</param>
internal sealed record TcpSite(Socket Listener, SslStreamCertificateContext? Certificate, int MaxConnections);

/// <summary>Accepts a port's connections, secures them, and serves each until it ends.</summary>
internal sealed class TcpAcceptor : IAsyncDisposable
{
    private static readonly TimeSpan OpeningTimeout = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentDictionary<Task, bool> connections = new();
    private readonly TcpSite site;
    private readonly string protocol;
    private readonly Serve serve;
    private readonly Task accepting;

    public TcpAcceptor(TcpSite site, string protocol, Serve serve)
    {
        (this.site, this.protocol, this.serve) = (site, protocol, serve);
        accepting = AcceptAsync();
    }

    /// <summary>Its token ends the time that a connection has to open. The stream is closed when it returns.</summary>
    public delegate Task Serve(Stream stream, IPEndPoint peer, CancellationToken opening);

    /// <summary>Stops accepting, and waits for the connections, which their protocol must end.</summary>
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
            LogRefusal($"{site.MaxConnections} are open (exchange.limits.connections)");
            socket.Dispose();
            return;
        }
        var serving = Task.Run(() => ServeAsync(socket));
        connections[serving] = true;
        serving.ContinueWith(served => connections.TryRemove(served, out _), TaskScheduler.Default);
    }

    private async Task ServeAsync(Socket socket)
    {
        using var opening = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
        opening.CancelAfter(OpeningTimeout);
        try
        {
            socket.NoDelay = true;
            await using var stream = await SecureAsync(new NetworkStream(socket, ownsSocket: true), opening.Token);
            await serve(stream, (IPEndPoint)socket.RemoteEndPoint!, opening.Token);
        }
        catch (Exception error)
            when (error is InvalidDataException or AuthenticationException or IOException or SocketException)
        {
            LogRefusal(error.Message);
        }
        catch (OperationCanceledException)
        {
            Log.Debug("A connection for {Protocol:l} is closed: it did not open in time", protocol);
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

    private void LogRefusal(string cause) =>
        Log.Warning("A connection for {Protocol:l} is refused: {Cause:l}", protocol, cause);
}
