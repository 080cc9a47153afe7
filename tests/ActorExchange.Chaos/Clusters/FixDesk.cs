using System.Collections.Concurrent;
using QuickFix;
using QuickFix.Fields;
using QuickFix.Logger;
using QuickFix.Store;
using QuickFix.Transport;

namespace ActorExchange.Chaos.Clusters;

/// <summary>
/// A stock QuickFIX/n initiator on TLS, which knows every node's address and never resets its sequence numbers. It
/// keeps placing orders that rest, and each must be acknowledged once and be in the book once.
/// </summary>
internal sealed class FixDesk : IApplication, IDisposable
{
    public const string Settings = "host.fix.sessions.DESK.account = desk";

    private readonly SessionID id = new("FIX.4.4", "DESK", "EXCHANGE");
    private readonly ConcurrentQueue<string> acknowledged = new(), problems = new();
    private readonly TestCluster cluster;
    private readonly SocketInitiator initiator;
    private readonly Task sending;
    private volatile bool isFinishing;
    private volatile int sent;
    private int logons;

    public FixDesk(TestCluster cluster)
    {
        this.cluster = cluster;
        var hosts = cluster.FixPorts.Select((node, at) => (Suffix: at == 0 ? "" : $"{at}", node.Host, node.Port))
            .Select(
                node => $"SocketConnectHost{node.Suffix}={node.Host}\nSocketConnectPort{node.Suffix}={node.Port}\n");
        var settings = $"""
            [DEFAULT]
            ReconnectInterval=1
            [SESSION]
            ConnectionType=initiator
            BeginString=FIX.4.4
            SenderCompID=DESK
            TargetCompID=EXCHANGE
            HeartBtInt=2
            LogonTimeout=3
            NonStopSession=Y
            UseDataDictionary=N
            SSLEnable=Y
            SSLValidateCertificates=N
            {string.Concat(hosts)}
            """;
        initiator = new SocketInitiator(
            this, new MemoryStoreFactory(), new(new StringReader(settings)), (ILogFactory?)null,
            new DefaultMessageFactory());
        initiator.Start();
        sending = Task.Run(SendAsync);
    }

    // Also after a failure: the library finds a session by its name, so these orders would go to the next run's.
    public void Dispose()
    {
        isFinishing = true;
        sending.Wait();
        initiator.Dispose();
    }

    public async Task ProgressAsync()
    {
        for (var goal = sent + 1; acknowledged.Count < goal;)
        {
            if (problems.TryPeek(out var problem))
                throw new IOException(problem);
            await await Task.WhenAny(Task.Delay(20), sending);
        }
    }

    /// <summary>Returns what is wrong.</summary>
    public async Task<IEnumerable<string>> FinishAsync()
    {
        isFinishing = true;
        await sending;
        while (acknowledged.Count < sent && problems.IsEmpty)
            await Task.Delay(20);
        await using var owner = await cluster.From(cluster.Up[0])(new() { Account = "desk" });
        var prices = (await owner.GetOrdersAsync()).Select(order => (int)order.Price!).Order();
        await Task.Run(() => initiator.Stop());
        if (!acknowledged.Select(int.Parse).Order().SequenceEqual(Enumerable.Range(1, sent)))
            problems.Enqueue($"FIX: {acknowledged.Count} acknowledgements are not one for each of {sent} orders");
        if (!prices.SequenceEqual(Enumerable.Range(1, sent)))
            problems.Enqueue($"FIX: the books do not have each of {sent} orders once");
        return problems;
    }

    public override string ToString() => $"{sent} FIX orders over {logons} logons";

    void IApplication.FromApp(Message message, SessionID sessionID)
    {
        if (message.IsSetField(Tags.ExecType) && message.GetChar(Tags.ExecType) == ExecType.NEW)
            acknowledged.Enqueue(message.GetString(Tags.ClOrdID));
        else
            Note(message);
    }

    void IApplication.FromAdmin(Message message, SessionID sessionID)
    {
        if (message.Header.GetString(Tags.MsgType) == MsgType.REJECT)
            Note(message);
    }

    void IApplication.ToAdmin(Message message, SessionID sessionID)
    {
        var type = message.Header.GetString(Tags.MsgType);
        if (type == MsgType.LOGON)
            message.SetField(new Password(cluster.Credentials.KeyOf("desk")));
        else if (type == MsgType.REJECT || (type == MsgType.LOGOUT && message.IsSetField(Tags.Text)))
            Note(message);
    }

    void IApplication.OnLogon(SessionID sessionID) => logons++;

    void IApplication.ToApp(Message message, SessionID sessionId) { }

    void IApplication.OnCreate(SessionID sessionID) { }

    void IApplication.OnLogout(SessionID sessionID) { }

    private void Note(Message message) => problems.Enqueue($"FIX: {message.ConstructString().Replace('\u0001', '|')}");

    // An order that is sent between connections is stored, and goes when the exchange asks for the gap.
    private async Task SendAsync()
    {
        for (; !isFinishing; await Task.Delay(50))
        {
            var order = new Message();
            order.Header.SetField(new MsgType(MsgType.ORDER_SINGLE));
            IField[] fields =
            [
                new ClOrdID($"{++sent}"), new Symbol($"FIX{sent % 20}"), new Side(Side.BUY), new OrdType(OrdType.LIMIT),
                new Price(sent), new OrderQty(1), new TransactTime(DateTime.UtcNow),
            ];
            Array.ForEach(fields, order.SetField);
            try
            {
                Session.SendToTarget(order, id);
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException)
            {
                // The connection has just ended, and the library stores a message before it writes it.
            }
        }
    }
}
