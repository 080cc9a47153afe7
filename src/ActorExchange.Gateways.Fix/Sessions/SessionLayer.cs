using ActorExchange.Gateways.Fix.Storage;
using QuickFix;
using QuickFix.Fields;
using QuickFix.Logger;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>
/// QuickFIX/n's session: logon, heartbeats, sequence numbers, resends and validation. It is driven from outside, with
/// no socket, thread or log of its own.
/// </summary>
internal sealed class SessionLayer : IApplicationExt, IDisposable
{
    private const int MaxHeartbeatSeconds = 3600;

    /// <summary>The library keeps all that arrives beyond a gap in the sequence, until the gap is filled.</summary>
    private const int MaxBytesBeyondGap = 2 << 20;

    // The library hands out a new session only through a static table, by CompIDs.
    private static readonly Lock Creating = new();

    private readonly ThreadedSocketAcceptor neverStarted;
    private readonly Action<Message> receive;
    private ulong highestBeyondGap;
    private int frameLength, bytesBeyondGap;
    private bool isResetAsked, isStaleGapFill;
    private Exception? ownFailure;

    public SessionLayer(Counters state, MessageStore store, Action<Message> receive)
    {
        this.receive = receive;
        var id = new SessionID(PlainMessages.Version, state.OwnCompId, state.TheirCompId);
        var options = new SettingsDictionary();
        options.SetString(SessionSettings.CONNECTION_TYPE, "acceptor");
        options.SetLong(SessionSettings.SOCKET_ACCEPT_PORT, 0);
        options.SetBool(SessionSettings.NON_STOP_SESSION, true);
        options.SetString(SessionSettings.DATA_DICTIONARY, PlainMessages.DictionaryPath);
        var settings = new SessionSettings();
        settings.Set(id, options);
        lock (Creating)
        {
            neverStarted = new ThreadedSocketAcceptor(this, store, settings, (ILogFactory?)null, new PlainMessages());
            Session = Session.LookupSession(id)!;
        }
    }

    public Session Session { get; }

    /// <summary>Handles one message, and returns the reason to disconnect if there is one.</summary>
    public string? Receive(string frame)
    {
        if (!Session.IsLoggedOn || Session.NextTargetMsgSeqNum > highestBeyondGap)
            (highestBeyondGap, bytesBeyondGap) = (0, 0);
        (frameLength, isStaleGapFill) = (frame.Length, false);
        try
        {
            Session.Next(frame);
        }
        catch (InvalidMessage) when (Session.IsLoggedOn)
        {
            // FIX has a garbled message ignored. The gap that it leaves brings a resend.
        }
        catch (Exception error) when (error != ownFailure)
        {
            // The library's parser throws many kinds. Its text is never used, since it can quote a Logon with its key.
            return "a message is malformed";
        }
        return bytesBeyondGap > MaxBytesBeyondGap ? "too much was sent beyond a gap in MsgSeqNum" : null;
    }

    public void FromEarlyIntercept(Message message, SessionID sessionId)
    {
        var hasNumber = ulong.TryParse(message.Header.Optional(Tags.MsgSeqNum), out var number);
        if (number > Session.NextTargetMsgSeqNum)
            (highestBeyondGap, bytesBeyondGap) = (Math.Max(highestBeyondGap, number), bytesBeyondGap + frameLength);
        isStaleGapFill = hasNumber && number < Session.NextTargetMsgSeqNum
            && (message.Header.Optional(Tags.PossDupFlag), message.Optional(Tags.GapFillFlag)) is ("Y", "Y");
    }

    public void FromAdmin(Message message, SessionID sessionID)
    {
        if (message.Header.GetString(Tags.MsgType) != MsgType.LOGON)
            return;
        isResetAsked = message.Optional(Tags.ResetSeqNumFlag) == "Y";

        // Without heartbeats, a dead connection would hold the session for ever.
        if (message.GetInt(Tags.HeartBtInt) is < 1 or > MaxHeartbeatSeconds)
            throw new RejectLogon($"HeartBtInt must be from 1 to {MaxHeartbeatSeconds}");
    }

    // Where the library strays from FIX: the answer repeats ResetSeqNumFlag, and a duplicate gap fill is ignored.
    public void ToAdmin(Message message, SessionID sessionID)
    {
        var type = message.Header.GetString(Tags.MsgType);
        if (type == MsgType.LOGON && isResetAsked)
            message.With(Tags.ResetSeqNumFlag, "Y");
        if (type == MsgType.REJECT && isStaleGapFill)
            throw new DoNotSend();
    }

    public void FromApp(Message message, SessionID sessionID)
    {
        try
        {
            receive(message);
        }
        catch (Exception error) when (error is not (QuickFIXException or FieldNotFoundException))
        {
            // It may have left a change half made, which must not be committed.
            ownFailure = error;
            throw;
        }
    }

    public void ToApp(Message message, SessionID sessionID) { }

    public void OnCreate(SessionID sessionID) { }

    public void OnLogon(SessionID sessionID) { }

    public void OnLogout(SessionID sessionID) { }

    public void Dispose() => neverStarted.Dispose();
}
