using System.Net;
using ActorExchange.Actors.Access;
using ActorExchange.Client.Remote;
using Akka.Actor;
using Akka.Configuration;

namespace ActorExchange.Gateways.Remote;

/// <summary>
/// The Akka.Remote port. It has an ActorSystem of its own that holds nothing but the exchange's front door, so no path
/// leads from the network to an inner actor.
/// </summary>
internal sealed class RemoteGateway : IAsyncDisposable
{
    private readonly CancellationTokenSource terminated = new();
    private readonly StreamTransport.Ends ends;
    private readonly ExtendedActorSystem system;
    private readonly Callers callers;
    private readonly TcpAcceptor acceptor;

    public RemoteGateway(TcpSite site, ExchangeAccess exchange)
    {
        var local = (IPEndPoint)site.Listener.LocalEndPoint!;
        ends = new(new Address("tcp", RemoteSystem.HostName, StreamTransport.HostOf(local), local.Port));
        var provider = $"{typeof(DoorProvider).FullName}, {typeof(DoorProvider).Assembly.GetName().Name}";
        system = RemoteSystem.Create(ends, ConfigurationFactory.ParseString($"akka.actor.provider = \"{provider}\""));
        var door = system.ActorOf(exchange.DoorProps, RemoteSystem.DoorName);
        var paths = (DoorProvider)system.Provider;
        (paths.Door, paths.Callers) = ((IInternalActorRef)door, callers = new Callers(system));
        acceptor = new TcpAcceptor(site, "Akka.Remote", (stream, peer, _) => ServeAsync(stream, peer));
    }

    public async ValueTask DisposeAsync()
    {
        var closing = acceptor.DisposeAsync().AsTask();
        await system.Terminate();
        await terminated.CancelAsync();
        await closing;
        terminated.Dispose();
    }

    private async Task ServeAsync(Stream stream, IPEndPoint peer)
    {
        using var frames = new FrameConnection(stream, new ReadBudget(TimeProvider.System));
        using var closing = terminated.Token.Register(frames.Dispose);
        await ends.AcceptAsync(frames, peer, handshake => callers.Add(frames, handshake));
        await frames.Closed;
    }
}
