using Akka.Actor;

namespace ActorExchange.Client.Remote;

/// <summary>
/// One connection to a host's front door. It has an ActorSystem of its own, so that Akka.Remote's gates and quarantines
/// never outlive it.
/// </summary>
internal sealed class RemoteLine : IAsyncDisposable
{
    private readonly FrameConnection frames;

    public RemoteLine(Stream stream, int port)
    {
        frames = new FrameConnection(stream);
        var self = new Address("tcp", $"client-{Guid.NewGuid():N}", "client", 1);
        System = RemoteSystem.Create(new StreamTransport.Ends(self, frames));
        Door = System.Provider.ResolveActorRef(
            $"akka.tcp://{RemoteSystem.HostName}@host:{port}/user/{RemoteSystem.DoorName}");
    }

    public ExtendedActorSystem System { get; }

    public IActorRef Door { get; }

    public Task Closed => frames.Closed;

    public async ValueTask DisposeAsync()
    {
        frames.Close();
        await System.Terminate();
        frames.Dispose();
    }
}
