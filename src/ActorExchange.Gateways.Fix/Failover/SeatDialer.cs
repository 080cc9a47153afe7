using System.Collections.Concurrent;
using ActorExchange.Client.Sessions;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Gateways.Fix.Failover;

/// <summary>Notes where the exchange seats a client, so that another node can unseat it.</summary>
internal sealed class SeatDialer(IDialer dialer) : IDialer
{
    private readonly ConcurrentDictionary<long, Seat> asked = new();
    private readonly ConcurrentDictionary<long, Seat> given = new();

    public Seat[] Seats => [.. given.Values];

    public string Name => dialer.Name;

    public int Choices => dialer.Choices;

    public int Partitions => dialer.Partitions;

    public async Task<IConnection> DialAsync(Action<Packet> receive, CancellationToken cancellation)
    {
        return new Line(this, await dialer.DialAsync(Receive, cancellation));

        void Receive(Packet packet)
        {
            if (packet.Message is Welcome)
                given[packet.Session] = asked[packet.Session];
            receive(packet);
        }
    }

    private sealed class Line(SeatDialer owner, IConnection connection) : IConnection
    {
        public Task Closed => connection.Closed;

        public void Send(Packet packet)
        {
            if (packet.Message is Login)
                owner.asked[packet.Session] = new Seat(packet.Partition, packet.Session);
            connection.Send(packet);
        }

        public ValueTask DisposeAsync() => connection.DisposeAsync();
    }
}
