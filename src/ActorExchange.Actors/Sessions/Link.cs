using ActorExchange.Protocol.Sessions;
using Akka.Actor;

namespace ActorExchange.Actors.Sessions;

/// <summary>One login of a session: where its packets go, and how far each direction has got.</summary>
internal sealed class Link(Session session, int number, IActorRef client, ReportLog.Cursor cursor)
{
    private long packetsSent;
    private long packetsReceived = 1;

    public Session Session => session;

    public int Number => number;

    public long Sent => cursor.Sent;

    public long Acknowledged { get; private set; } = cursor.Sent;

    public Dictionary<ulong, Feed> Feeds { get; } = [];

    public bool IsFrom(Packet packet, IActorRef sender) => packet.Link == number && sender.Equals(client);

    /// <summary>Counts a packet, and is false if one before it was lost.</summary>
    public bool IsNext(Packet packet) => packet.Number == packetsReceived++;

    public void Send(SessionMessage message) =>
        client.Tell(new Packet(session.Id, number, packetsSent++, message), ActorRefs.NoSender);

    public void Acknowledge(long reports) => Acknowledged = Math.Clamp(reports, Acknowledged, cursor.Sent);

    /// <summary>Sends new reports, as far as the client has made room for them.</summary>
    public void SendReports()
    {
        while (cursor.Sent - Acknowledged < SessionLimits.UnacknowledgedReports && cursor.Next() is { } reports)
            Send(reports);
    }
}
