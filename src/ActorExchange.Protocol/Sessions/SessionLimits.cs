namespace ActorExchange.Protocol.Sessions;

/// <summary>The bounds that both ends of a session rely on. They are part of the protocol, not settings.</summary>
internal static class SessionLimits
{
    /// <summary>Commands in one packet. At their largest they still fit Akka.Remote's 128,000-byte frame.</summary>
    public const int PacketCommands = 1024;

    /// <summary>A packet of reports or rows ends with the first record that passes this size.</summary>
    public const int PacketBytes = 32_000;

    public const int UnansweredCommands = 32 * PacketCommands;
    public const int UnacknowledgedReports = 65_536;
    public const int UnacknowledgedPages = 64;

    /// <summary>Queries and subscriptions that one session may have open.</summary>
    public const int Feeds = 1024;

    public static TimeSpan HeartbeatInterval => TimeSpan.FromMilliseconds(500);
}
