using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;

namespace ActorExchange.Actors.Access;

/// <summary>Connects a client to an exchange in the same process.</summary>
internal sealed class LocalDialer(ActorSystem system, IActorRef sessions, Task stopped, int partitions) : IDialer
{
    public string Name => "this process";

    public int Choices => 1;

    public int Partitions => partitions;

    public Task<IConnection> DialAsync(Action<Packet> receive, CancellationToken cancellation) =>
        stopped.IsCompleted
            ? throw new ExchangeException(
                ExchangeError.Unreachable, "the exchange has stopped", stopped.Exception?.InnerException)
            : Task.FromResult<IConnection>(new ActorConnection(system, sessions, receive, stopped));
}
