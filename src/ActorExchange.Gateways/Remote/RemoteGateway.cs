using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using ActorExchange.Actors.Access;
using ActorExchange.Client.Remote;
using Akka.Actor;
using Akka.Configuration;
using Serilog;

namespace ActorExchange.Gateways.Remote;

/// <summary>
/// The Akka.Remote port. It has an ActorSystem of its own that holds nothing but the exchange's front door, so no path
/// leads from the network to an inner actor.
/// </summary>
internal sealed class RemoteGateway : IAsyncDisposable
{
    private static readonly TimeSpan HandshakeTimeout = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentDictionary<Socket, bool> connections = new();
    private readonly StreamTransport.Ends ends;
    private readonly ExtendedActorSystem system;
    private readonly SslStreamCertificateContext? certificate;
    private readonly Task accepting;

    public RemoteGateway(
        Socket listener, ExchangeAccess exchange, int maxConnections, SslStreamCertificateContext? certificate = null)
    {
        var local = (IPEndPoint)listener.LocalEndPoint!;
        this.certificate = certificate;
        ends = new StreamTransport.Ends(new Address("tcp", RemoteSystem.HostName, HostOf(local), local.Port));
        var provider = $"{typeof(DoorProvider).FullName}, {typeof(DoorProvider).Assembly.GetName().Name}";
        system = RemoteSystem.Create(ends, ConfigurationFactory.ParseString($"akka.actor.provider = \"{provider}\""));
        var door = system.ActorOf(exchange.DoorProps, RemoteSystem.DoorName);
        ((DoorProvider)system.Provider).Door = (IInternalActorRef)door;
        accepting = AcceptAsync(listener, maxConnections);
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await accepting;
        await system.Terminate();
        foreach (var socket in connections.Keys)
            socket.Dispose();
        stopping.Dispose();
    }

    private static string HostOf(IPEndPoint endPoint) =>
        endPoint.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{endPoint.Address}]" : endPoint.Address.ToString();

    private async Task AcceptAsync(Socket listener, int limit)
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                var socket = await listener.AcceptAsync(stopping.Token);
                if (connections.Count < limit && connections.TryAdd(socket, true))
                {
                    _ = ServeAsync(socket);
                    continue;
                }
                Log.Warning("A connection is refused: {Limit} are open (exchange.limits.connections)", limit);
                socket.Dispose();
            }
            catch (SocketException error)
            {
                Log.Warning("A connection could not be accepted: {Cause:l}", error.Message);
                await Task.Delay(100);
            }
            catch (OperationCanceledException)
            {
                return;
            }
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        try
        {
            socket.NoDelay = true;
            var peer = (IPEndPoint)socket.RemoteEndPoint!;
            var stream = await SecureAsync(new NetworkStream(socket, ownsSocket: true));
            using var frames = new FrameConnection(stream, new ReadBudget(TimeProvider.System));
            await ends.AcceptAsync(frames, HostOf(peer), peer.Port);
            await frames.Closed;
        }
        catch (Exception error)
            when (error is AuthenticationException or IOException or SocketException or OperationCanceledException)
        {
            Log.Warning("A connection failed to start: {Cause:l}", error.Message);
        }
        finally
        {
            connections.TryRemove(socket, out _);
            socket.Dispose();
        }
    }

    private async Task<Stream> SecureAsync(Stream stream)
    {
        if (certificate is null)
            return stream;
        using var timeout = new CancellationTokenSource(HandshakeTimeout);
        var secure = new SslStream(stream);
        await secure.AuthenticateAsServerAsync(
            new SslServerAuthenticationOptions { ServerCertificateContext = certificate }, timeout.Token);
        return secure;
    }
}
