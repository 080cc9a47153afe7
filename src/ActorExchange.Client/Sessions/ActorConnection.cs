using ActorExchange.Protocol.Sessions;
using Akka.Actor;

namespace ActorExchange.Client.Sessions;

/// <summary>Tells packets to the exchange's actor, local or remote, and takes its replies through a mailbox.</summary>
internal sealed class ActorConnection(
    ActorSystem system, IActorRef exchange, Action<Packet> receive, Task closed, IAsyncDisposable? line = null)
        : IConnection
{
    private readonly IActorRef self = system.ActorOf(ActorFactory.Props(() => new Receiver(receive)));

    public Task Closed => closed;

    public void Send(Packet packet) => exchange.Tell(packet, self);

    public async ValueTask DisposeAsync()
    {
        system.Stop(self);
        if (line is not null)
            await line.DisposeAsync();
    }

    private sealed class Receiver(Action<Packet> receive) : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            if (message is Packet packet)
                receive(packet);
        }
    }
}
