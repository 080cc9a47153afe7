using System.Collections.Concurrent;
using System.Net;
using System.Threading.Channels;
using ActorExchange.Gateways.Fix.Sessions;
using QuickFix;
using QuickFix.Fields;
using QuickFix.Logger;
using QuickFix.Store;
using QuickFix.Transport;

namespace ActorExchange.Tests.Fix;

/// <summary>
/// A real QuickFIX/n initiator. It validates against the standard dictionary, and fails its test if it had to reject
/// anything. Its sequence numbers and its sent messages last from one connection to the next.
/// </summary>
internal sealed class Initiator(string compId = "CLIENT1") : IApplication, IMessageStoreFactory, IAsyncDisposable
{
    private static readonly QuickFix.DataDictionary.DataDictionary Dictionary = new(PlainMessages.DictionaryPath);

    // The qualifier keeps the sessions of parallel tests apart in the library's static table.
    private readonly SessionID id = new("FIX.4.4", compId, "EXCHANGE", Guid.NewGuid().ToString());
    private readonly MemoryStore store = new();
    private readonly Channel<FixText> unread = Channel.CreateUnbounded<FixText>();
    private readonly ConcurrentQueue<string> rejects = new();
    private SocketInitiator? running;
    private Session? session;
    private FaultyProxy? line;

    public string? Key { get; init; }

    public ConcurrentQueue<FixText> Received { get; } = new();

    public string? LogoutText { get; private set; }

    public bool IsLoggedOn => session?.IsLoggedOn == true;

    /// <param name="address">The gateway's.</param>
    /// <param name="settings">More of QuickFIX/n's settings, as <c>name=value</c>.</param>
    public async Task<Initiator> LogOnAsync(string address, params string[] settings)
    {
        await DisconnectAsync();
        var endPoint = IPEndPoint.Parse(address);
        line = new FaultyProxy($"{endPoint.Address}", endPoint.Port);
        var text = $"""
            [SESSION]
            ConnectionType=initiator
            BeginString=FIX.4.4
            SenderCompID={compId}
            TargetCompID=EXCHANGE
            SessionQualifier={id.SessionQualifier}
            SocketConnectHost=127.0.0.1
            SocketConnectPort={line.Port}
            HeartBtInt=30
            ReconnectInterval=1
            NonStopSession=Y
            UseDataDictionary=Y
            DataDictionary={PlainMessages.DictionaryPath}
            {string.Join('\n', settings)}
            """;
        running = new SocketInitiator(
            this, this, new(new StringReader(text)), (ILogFactory?)null, new QuickFix.FIX44.MessageFactory());
        running.Start();
        await Wait.UntilAsync(() => (session = Session.LookupSession(id))?.IsLoggedOn == true);
        return this;
    }

    /// <summary>Drops the connection without a Logout.</summary>
    public async Task DisconnectAsync()
    {
        // The library's own disconnect fails if a read is under way and the machine is busy, so the line is cut.
        line?.Dispose();
        await Wait.UntilAsync(() => session?.HasResponder != true);
        if (running is { } stopping)
            await Task.Factory.StartNew(stopping.Dispose, TaskCreationOptions.LongRunning);
        (running, session) = (null, null);
    }

    /// <summary>Makes the next Logon ask for everything again.</summary>
    public void ForgetWhatWasReceived() => store.NextTargetMsgSeqNum = 1;

    public void Send(params string[] messages)
    {
        foreach (var fields in messages)
            session!.Send(new Message(FixText.Frame(FixText.Completed(fields)), Dictionary, Dictionary, false));
    }

    public Task<FixText> NextAsync() => unread.Reader.ReadAsync().AsTask().Soon();

    public Task<FixText> ExpectAsync(params string[] patterns) => FixText.ExpectAsync(NextAsync, patterns);

    public Task<FixText> AskAsync(string request, params string[] patterns)
    {
        Send(request);
        return ExpectAsync(patterns);
    }

    public async ValueTask DisposeAsync()
    {
        await DisconnectAsync();
        store.Dispose();
        Assert.True(rejects.IsEmpty, string.Join('\n', rejects).Replace('\u0001', '|'));
    }

    IMessageStore IMessageStoreFactory.Create(SessionID sessionId) => store;

    void IApplication.ToAdmin(Message message, SessionID sessionID)
    {
        var type = message.Header.GetString(Tags.MsgType);
        if (type == MsgType.LOGON && Key is not null)
            message.SetField(new Password(Key));
        if (type == MsgType.REJECT)
            rejects.Enqueue(message.ConstructString());
    }

    void IApplication.FromAdmin(Message message, SessionID sessionID)
    {
        var type = message.Header.GetString(Tags.MsgType);
        if (type == MsgType.REJECT)
            Keep(message);
        if (type == MsgType.LOGOUT && message.IsSetField(Tags.Text))
            LogoutText = message.GetString(Tags.Text);
    }

    void IApplication.FromApp(Message message, SessionID sessionID) => Keep(message);

    void IApplication.ToApp(Message message, SessionID sessionID) { }

    void IApplication.OnCreate(SessionID sessionID) { }

    void IApplication.OnLogon(SessionID sessionID) { }

    void IApplication.OnLogout(SessionID sessionID) { }

    private void Keep(Message message)
    {
        var text = new FixText(message.ConstructString());
        Received.Enqueue(text);
        unread.Writer.TryWrite(text);
    }
}
