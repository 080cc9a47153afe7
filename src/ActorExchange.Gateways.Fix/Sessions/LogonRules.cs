using ActorExchange.Gateways.Fix.Storage;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>Every cause to refuse a well-formed Logon. QuickFIX/n would reset the session before it looked.</summary>
internal static class LogonRules
{
    private const int MaxHeartbeatSeconds = 3600;

    private static readonly TimeSpan MaxClockError = TimeSpan.FromMinutes(2);

    /// <param name="logon">A Logon that has passed the dictionary.</param>
    /// <param name="state">The session as it is.</param>
    /// <param name="resets">Whether the Logon, if it is taken, starts the sequence numbers again.</param>
    public static string? Objection(Message logon, Counters state, bool resets)
    {
        var (header, now) = (logon.Header, DateTime.UtcNow);
        var (number, expected) = (header.GetULong(Tags.MsgSeqNum), resets ? 1 : state.NextIncoming);
        if (header.GetString(Tags.SenderCompID) != state.TheirCompId
            || header.GetString(Tags.TargetCompID) != state.OwnCompId)
        {
            return $"SenderCompID must be {state.TheirCompId}, and TargetCompID {state.OwnCompId}";
        }
        if ((header.GetDateTime(Tags.SendingTime) - now).Duration() > MaxClockError)
            return $"SendingTime must be within two minutes of {now:yyyyMMdd-HH':'mm':'ss} UTC";

        // Without heartbeats, a dead connection would hold the session for ever.
        if (logon.GetInt(Tags.HeartBtInt) is < 1 or > MaxHeartbeatSeconds)
            return $"HeartBtInt must be from 1 to {MaxHeartbeatSeconds}";
        return number < expected
            ? $"MsgSeqNum too low, expecting {expected} but received {number}. To start again at 1, send "
                + "ResetSeqNumFlag (141=Y), or have the host set daily-reset or reset-on-logon in host.fix"
            : null;
    }
}
