using ActorExchange.Protocol.Sessions;
using Akka.Actor;

namespace ActorExchange.Actors.Sessions;

/// <summary>One login of a session: where its packets go, and how far each direction has got.</summary>
internal sealed class Link(Session session, int number, IActorRef client, long reportsAfter)
{
    // Null while the reports that it needs are only in the history.
    private ReportLog.Cursor? cursor;
    private long packetsSent;
    private long packetsReceived = 1;

    public Session Session => session;

    public int Number => number;

    public long Sent { get; private set; } = reportsAfter;

    public long Acknowledged { get; private set; } = reportsAfter;

    public bool IsWelcomed { get; private set; }

    /// <summary>Whether some reports are on their way from the history.</summary>
    public bool IsFetching { get; set; }

    public bool HasRoom => Sent - Acknowledged < SessionLimits.UnacknowledgedReports;

    public Dictionary<ulong, Feed> Feeds { get; } = [];

    public bool IsFrom(Packet packet, IActorRef sender) => packet.Link == number && sender.Equals(client);

    /// <summary>Counts a packet, and is false if one before it was lost.</summary>
    public bool IsNext(Packet packet) => packet.Number == packetsReceived++;

    public void Send(SessionMessage message) =>
        client.Tell(new Packet(session.Id, number, packetsSent++, message), ActorRefs.NoSender);

    public void Acknowledge(long reports) => Acknowledged = Math.Clamp(reports, Acknowledged, Sent);

    public void WelcomeOnce()
    {
        if (!IsWelcomed)
            Send(new Welcome(session.Number, session.Accepted, Sent));
        IsWelcomed = true;
    }

    /// <summary>
    /// Sends new reports, as far as the client has made room for them. False if the next is no longer in memory.
    /// </summary>
    public bool TrySendReports()
    {
        var log = session.Account.Log;
        if (IsFetching || Sent < log.KeptAfter)
        {
            cursor = null;
            return false;
        }
        WelcomeOnce();
        for (cursor ??= log.Seek(Sent); HasRoom && cursor.Next() is { } reports;)
            SendReports(reports);
        return true;
    }

    public void SendReports(Reports reports)
    {
        Send(reports);
        Sent += reports.Count;
    }
}
