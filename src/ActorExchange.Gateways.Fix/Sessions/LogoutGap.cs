using QuickFix;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>
/// Keeps a Logout from hiding a lost message. QuickFIX/n counts any Logout as the message that it was waiting for.
/// </summary>
internal sealed class LogoutGap(Session session, TimeProvider clock)
{
    private static readonly TimeSpan ResendTime = TimeSpan.FromSeconds(2);

    private (ulong Number, DateTimeOffset Until)? held;
    private ulong? garbled, stillExpected;

    /// <summary>Returns whether this is the first garbled input at this place in the sequence.</summary>
    public bool NoteGarbled()
    {
        var isFirst = garbled != session.NextTargetMsgSeqNum;
        garbled = session.NextTargetMsgSeqNum;
        return isFirst;
    }

    /// <summary>If a Logout follows a garbled message, asks for that one, and leaves the Logout for later.</summary>
    public bool TryHold(string logout, ulong number)
    {
        if (held is not null || garbled != session.NextTargetMsgSeqNum || number <= garbled || !session.IsLoggedOn)
            return false;
        held = (number, clock.GetUtcNow() + ResendTime);
        session.Verify(new Message(logout, validate: false));
        return true;
    }

    /// <summary>Called as the library takes a Logout.</summary>
    public void Taking(ulong number) =>
        stillExpected = number == session.NextTargetMsgSeqNum ? null : session.NextTargetMsgSeqNum;

    /// <summary>
    /// Leaves a gap open for the next Logon, and answers a held Logout that a gap fill has passed or whose time is up.
    /// </summary>
    public void Tend()
    {
        if (stillExpected is { } number)
            (session.NextTargetMsgSeqNum, stillExpected) = (number, null);
        if (held is { } logout && (session.NextTargetMsgSeqNum > logout.Number || clock.GetUtcNow() > logout.Until))
        {
            session.GenerateLogout();
            session.Disconnect("");
        }
    }

    public void Disconnected() => (held, garbled) = (null, null);
}
