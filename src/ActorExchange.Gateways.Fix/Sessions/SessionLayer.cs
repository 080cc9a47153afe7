using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Gateways.Fix.Transport;
using QuickFix;
using QuickFix.Fields;
using QuickFix.Logger;
using Serilog;
using Dictionary = QuickFix.DataDictionary.DataDictionary;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>
/// QuickFIX/n's session: logon, heartbeats, sequence numbers, resends and validation. It is driven from outside, with
/// no socket, thread or log of its own.
/// </summary>
internal sealed class SessionLayer : IApplicationExt, IDisposable
{
    /// <summary>The library keeps all that arrives beyond a gap in the sequence, until the gap is filled.</summary>
    private const int MaxBytesBeyondGap = 2 << 20;

    // The library hands out a new session only through a static table, by CompIDs.
    private static readonly Lock Creating = new();

    private readonly ThreadedSocketAcceptor neverStarted;
    private readonly Counterparty party;
    private readonly Counters state;
    private readonly LogoutGap logoutGap;
    private readonly Action<Message> receive;
    private ulong highestBeyondGap;
    private int frameLength, bytesBeyondGap;
    private bool isResetAsked, isStaleGapFill;
    private Message? current;
    private Route? logonRoute;
    private string? refusal;
    private Exception? ownFailure;

    public SessionLayer(
        Counterparty party, Counters state, MessageStore store, TimeProvider clock, Action<Message> receive)
    {
        (this.party, this.state, this.receive) = (party, state, receive);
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

        // The frame's reader has checked both, before the ignored fields were taken out.
        Session.ValidateLengthAndChecksum = false;
        Session.ResendSessionLevelRejects = true;
        ExtraTags.AddTo(Session.SessionDataDictionary);
        Session.SessionDataDictionary.Messages[MsgType.ORDER_CANCEL_REPLACE_REQUEST].ReqFields
            .ExceptWith([Tags.Symbol, Tags.Side, Tags.OrdType]);
        logoutGap = new LogoutGap(Session, clock);
    }

    public Session Session { get; }

    /// <summary>Keeps the heartbeat and the other timers.</summary>
    public void Tend()
    {
        Session.Next();
        logoutGap.Tend();
    }

    /// <summary>Handles one message, and returns the reason to disconnect if there is one.</summary>
    public string? Receive(string text)
    {
        if (Frame.Parse(text) is not { } frame)
        {
            // FIX has a garbled message ignored. The gap that it leaves brings a resend.
            if (logoutGap.NoteGarbled())
                Log.Warning("FIX session {CompId:l} has sent a garbled message, which is ignored", party.CompId);
            return null;
        }
        if (frame.Version != PlainMessages.Version)
            return OtherVersion.Objection(frame);

        if (!Session.IsLoggedOn || Session.NextTargetMsgSeqNum > highestBeyondGap)
            (highestBeyondGap, bytesBeyondGap) = (0, 0);
        (frameLength, isStaleGapFill, current, refusal) = (text.Length, false, null, null);
        try
        {
            var known = frame.WithoutIgnoredFields();
            if (frame is not { Type: MsgType.LOGOUT, Number: { } number } || !logoutGap.TryHold(known, number))
                Session.Next(known);
        }
        catch (Exception error) when (error != ownFailure)
        {
            // The library's parser throws many kinds. Its text is never used, since it can quote a Logon with its key.
            if (current is null || !Session.IsLoggedOn)
                return "a message is malformed";
            Session.GenerateReject(current, QuickFix.FixValues.SessionRejectReason.INCORRECT_DATA_FORMAT_FOR_VALUE);
        }
        logoutGap.Tend();
        return bytesBeyondGap > MaxBytesBeyondGap ? "too much was sent beyond a gap in MsgSeqNum" : refusal;
    }

    public void FromEarlyIntercept(Message message, SessionID sessionId)
    {
        current = message;
        var hasNumber = ulong.TryParse(message.Header.Optional(Tags.MsgSeqNum), out var number);
        if (number > Session.NextTargetMsgSeqNum)
            (highestBeyondGap, bytesBeyondGap) = (Math.Max(highestBeyondGap, number), bytesBeyondGap + frameLength);
        isStaleGapFill = hasNumber && number < Session.NextTargetMsgSeqNum
            && (message.Header.Optional(Tags.PossDupFlag), message.Optional(Tags.GapFillFlag)) is ("Y", "Y");

        // A Logon's time is checked once, so that it cannot pass before the reset and fail after it.
        var isLogon = message.Header.GetString(Tags.MsgType) == MsgType.LOGON;
        Session.CheckLatency = !isLogon;
        if (isLogon)
            Admit(message, number);
    }

    public void FromAdmin(Message message, SessionID sessionID)
    {
        if (message.Header.GetString(Tags.MsgType) == MsgType.LOGOUT)
            logoutGap.Taking(message.Header.GetULong(Tags.MsgSeqNum));
    }

    // Where the library strays from FIX: the answer repeats ResetSeqNumFlag, a duplicate gap fill is ignored, and more
    // than a Reject is routed back.
    public void ToAdmin(Message message, SessionID sessionID)
    {
        var type = message.Header.GetString(Tags.MsgType);
        if (type == MsgType.LOGON && isResetAsked)
            message.With(Tags.ResetSeqNumFlag, "Y");
        if (type == MsgType.REJECT && isStaleGapFill)
            throw new DoNotSend();
        if (type != MsgType.REJECT)
            message.Via(logonRoute);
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

    public void OnLogout(SessionID sessionID) => logoutGap.Disconnected();

    // It clears the table's entry for these CompIDs, which may be that of a session being made.
    public void Dispose()
    {
        lock (Creating)
            neverStarted.Dispose();
    }

    private void Admit(Message logon, ulong number)
    {
        var dictionary = Session.SessionDataDictionary;
        Dictionary.Validate(logon, dictionary, dictionary, PlainMessages.Version, MsgType.LOGON);
        logonRoute = Route.BackTo(logon);
        isResetAsked = logon.Optional(Tags.ResetSeqNumFlag) == "Y";
        Session.ResetOnLogon = party.ResetOnLogon && number == 1;
        refusal = LogonRules.Objection(logon, state, isResetAsked || Session.ResetOnLogon);
        if (refusal is not null)
            throw new RejectLogon(refusal);
    }
}
