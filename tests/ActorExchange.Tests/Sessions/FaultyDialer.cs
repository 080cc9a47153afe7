using ActorExchange.Client.Sessions;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Tests.Sessions;

/// <summary>A real connection that loses the packets that a test picks, as Akka.Remote may.</summary>
internal sealed class FaultyDialer(IDialer real, Func<Packet, bool> isLost) : IDialer
{
    public Func<SessionMessage, SessionMessage> Change { get; init; } = message => message;

    public string Name => real.Name;

    public int Choices => real.Choices;

    public async Task<IConnection> DialAsync(Action<Packet> receive, CancellationToken cancellation) =>
        new Connection(await real.DialAsync(packet => Pass(packet, receive), cancellation), this);

    private void Pass(Packet packet, Action<Packet> onward)
    {
        if (!isLost(packet))
            onward(packet with { Message = Change(packet.Message) });
    }

    private sealed class Connection(IConnection real, FaultyDialer owner) : IConnection
    {
        public Task Closed => real.Closed;

        public void Send(Packet packet) => owner.Pass(packet, real.Send);

        public ValueTask DisposeAsync() => real.DisposeAsync();
    }
}
