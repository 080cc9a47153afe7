using System.Diagnostics;
using System.Security.Cryptography;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>
/// Numbers a session's packets, so that a lost one is noticed. Each login starts a new link, on which the packets of
/// earlier ones no longer count. The session's lock guards it.
/// </summary>
internal sealed class Link
{
    private readonly long session = BitConverter.ToInt64(RandomNumberGenerator.GetBytes(8));
    private IConnection? connection;
    private int number;
    private long packetsSent, packetsReceived;

    /// <summary>Whether the host has answered this link's login.</summary>
    public bool IsWelcomed { get; set; }

    /// <summary>The timestamp of the host's last packet.</summary>
    public long LastHeard { get; set; } = Stopwatch.GetTimestamp();

    /// <summary>The timestamp of this link's login.</summary>
    public long LastLogin { get; private set; }

    public void Connect(IConnection dialled) => connection = dialled;

    public void Disconnect() => (connection, IsWelcomed, number) = (null, false, number + 1);

    public void Restart(Login login)
    {
        (number, packetsSent, packetsReceived) = (number + 1, 0, 0);
        (IsWelcomed, LastLogin) = (false, Stopwatch.GetTimestamp());
        Send(login);
    }

    public void Send(SessionMessage message) => connection?.Send(new Packet(session, number, packetsSent++, message));

    // A refusal is final, even if it answers a login that has since been repeated.
    public bool Owns(Packet packet) => packet.Session == session
        && (packet.Link == number
            || packet.Message is Goodbye { Error: ExchangeError.TooFarBehind or ExchangeError.SessionLost });

    /// <summary>Counts a packet, and is false if one before it was lost.</summary>
    public bool CountInOrder(Packet packet) => packet.Number == packetsReceived++;
}
