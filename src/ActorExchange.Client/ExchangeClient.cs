using ActorExchange.Client.Partitions;
using ActorExchange.Client.Remote;
using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Client;

/// <summary>
/// A session with an exchange, as one account. Commands take effect once each, in the order of the calls; the client
/// batches them, and reconnects and catches up by itself. It is safe to share between threads.
/// </summary>
/// <remarks>Once the session has ended, every call throws an <see cref="ExchangeException"/> with the cause.</remarks>
public sealed class ExchangeClient : IAsyncDisposable
{
    internal const string DefaultAddress = "127.0.0.1:7770";

    private readonly ReportStream reports;
    private readonly Queries queries;

    private ExchangeClient(ISession session) =>
        (Session, reports, queries) = (session, new ReportStream(session), new Queries(session));

    /// <summary>The account that this client acts as.</summary>
    public string Account => Session.Account;

    /// <summary>False while the client is reconnecting, and after the session has ended.</summary>
    public bool IsConnected => Session.IsConnected;

    /// <summary>Where this session's stream began. Move it on with each report read, to resume later.</summary>
    public ReportPosition StartPosition => Session.StartedAfter;

    /// <summary>What only an operator's account may do: changing accounts, assets and instruments.</summary>
    public VenueOperator Operator => new(Session);

    /// <summary>The account's past orders and fills, and the instruments' trades and candles.</summary>
    public ExchangeHistory History => new(Session);

    internal ISession Session { get; }

    /// <summary>Connects to a host and logs in.</summary>
    /// <param name="address"><c>HOST:PORT</c>, or several with commas between them, which are tried in turn.</param>
    /// <param name="options">The account and the session's options.</param>
    /// <param name="cancellation">Gives up connecting.</param>
    /// <exception cref="ExchangeException">The host is unreachable, or refuses the login.</exception>
    /// <exception cref="FormatException">The address is malformed.</exception>
    public static Task<ExchangeClient> ConnectAsync(
        string address, ExchangeClientOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new ExchangeClientOptions();
        return ConnectAsync(new RemoteDialer(address, options), options, cancellation);
    }

    /// <summary>Sends a command and returns the account's reports that it caused. They are in the stream too.</summary>
    /// <param name="command">What to do.</param>
    /// <param name="cancellation">Stops the waiting, but not the command.</param>
    public Task<IReadOnlyList<Report>> SubmitAsync(Command command, CancellationToken cancellation = default) =>
        Session.SubmitAsync(command.Pack()).WaitAsync(cancellation);

    /// <summary>Queues a command, and waits only if too many are unanswered. Its reports come in the stream.</summary>
    /// <param name="command">What to do.</param>
    public ValueTask PostAsync(Command command) => Session.PostAsync(command.Pack());

    /// <summary>Waits until every command so far is answered.</summary>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task FlushAsync(CancellationToken cancellation = default) => Session.FlushAsync().WaitAsync(cancellation);

    /// <summary>
    /// The account's reports in order, each once, later fills of resting orders included. It has one reader at a time,
    /// goes on where the last one stopped, and ends when the client is disposed.
    /// </summary>
    /// <param name="cancellation">Stops the reading.</param>
    public IAsyncEnumerable<Report> ReadReportsAsync(CancellationToken cancellation = default) =>
        reports.ReadAsync(cancellation);

    /// <summary>The shown quantity at each price. A symbol that nobody has used has an empty book.</summary>
    /// <param name="symbol">The instrument.</param>
    /// <param name="levels">The most levels on each side.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task<Depth> GetDepthAsync(
        string symbol, int levels = int.MaxValue, CancellationToken cancellation = default) =>
        queries.GetDepthAsync(symbol, levels, cancellation);

    /// <summary>The account's resting and waiting orders, by rising id.</summary>
    /// <param name="symbol">One instrument, or null for all.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task<IReadOnlyList<WorkingOrder>> GetOrdersAsync(
        string? symbol = null, CancellationToken cancellation = default) =>
        queries.GetOrdersAsync(symbol, cancellation);

    /// <summary>The instrument's last 100 trades, oldest first.</summary>
    /// <param name="symbol">The instrument.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task<IReadOnlyList<MarketTrade>> GetTradesAsync(string symbol, CancellationToken cancellation = default) =>
        queries.GetTradesAsync(symbol, cancellation);

    /// <summary>Every instrument that is listed or has been used.</summary>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task<IReadOnlyList<Instrument>> GetInstrumentsAsync(CancellationToken cancellation = default) =>
        queries.GetInstrumentsAsync(cancellation);

    /// <summary>
    /// A <see cref="Depth"/> snapshot, then every change after it. A reader that falls behind, or whose connection
    /// breaks, misses some events and gets a fresh snapshot.
    /// </summary>
    /// <param name="symbol">The instrument.</param>
    /// <param name="cancellation">Ends the subscription.</param>
    public IAsyncEnumerable<MarketEvent> WatchAsync(string symbol, CancellationToken cancellation = default) =>
        queries.WatchAsync(symbol, QueryKind.Watch, cancellation);

    /// <summary>
    /// As <see cref="WatchAsync"/>, order by order: an <see cref="OrderDepth"/> snapshot, and then each shown order's
    /// arrival, change, fill and removal in place of the levels' changes.
    /// </summary>
    /// <param name="symbol">The instrument.</param>
    /// <param name="cancellation">Ends the subscription.</param>
    public IAsyncEnumerable<MarketEvent> WatchOrdersAsync(string symbol, CancellationToken cancellation = default) =>
        queries.WatchAsync(symbol, QueryKind.WatchOrders, cancellation);

    /// <summary>Everything that accounts can hold, by name.</summary>
    /// <param name="cancellation">Stops the waiting.</param>
    public async Task<IReadOnlyList<Asset>> GetAssetsAsync(CancellationToken cancellation = default) =>
        await new DeskQueries(Session)
            .RowsAsync(QueryKind.GetAssets, AssetCodec.Read, cancellation)
            .ConfigureAwait(false);

    /// <summary>Each balance that is not empty, by the asset's name.</summary>
    /// <param name="account">Whose they are, or null for this client's. Another's need an operator.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task<IReadOnlyList<Balance>> GetBalancesAsync(
        string? account = null, CancellationToken cancellation = default) =>
        new BalanceQueries(Session).GetAsync(account, cancellation);

    /// <summary>All the balances now, and again after they change. Changes close together come as one.</summary>
    /// <param name="account">Whose they are, or null for this client's. Another's need an operator.</param>
    /// <param name="cancellation">Ends the subscription.</param>
    public IAsyncEnumerable<IReadOnlyList<Balance>> WatchBalancesAsync(
        string? account = null, CancellationToken cancellation = default) =>
        new BalanceQueries(Session).WatchAsync(account, cancellation);

    /// <summary>
    /// Lets queued commands finish, then ends the session. Open orders stay, unless it asked otherwise.
    /// </summary>
    public ValueTask DisposeAsync() => new(Session.CloseAsync());

    internal static async Task<ExchangeClient> ConnectAsync(
        IDialer dialer, ExchangeClientOptions options, CancellationToken cancellation)
    {
        var client = Start(dialer, options);
        try
        {
            await client.Session.WaitForWelcomeAsync(cancellation).ConfigureAwait(false);
        }
        catch (ExchangeException) when (client.Session is ClientSession { ClusterPartitions: { } partitions })
        {
            (dialer as RemoteDialer)?.Repeat();
            client = new ExchangeClient(new ClusterSession(dialer, options, partitions));
            if (!options.WaitsForEveryPartition)
                return client;
            await client.Session.WaitForWelcomeAsync(cancellation).ConfigureAwait(false);
        }
        return client;
    }

    /// <summary>A client that is still logging in. Commands queue, in order, until it has.</summary>
    internal static ExchangeClient Start(IDialer dialer, ExchangeClientOptions options)
    {
        if (!AccountName.IsValid(options.Account))
            throw new ExchangeException(ExchangeError.LoginRefused, AccountName.Rule);
        return new ExchangeClient(dialer.Partitions > 0
            ? new ClusterSession(dialer, options, dialer.Partitions)
            : ClientSession.Start(dialer, options));
    }

    /// <summary>The next of the account's kept reports after a sequence, without touching the stream.</summary>
    internal Task<IReadOnlyList<Report>> GetReportsAsync(
        long after, int partition = 0, CancellationToken cancellation = default) =>
        queries.GetReportsAsync(after, partition, cancellation);

    internal Task<List<PackedReport>> RowsAsync(
        QueryKind query, Symbol symbol, long argument, CancellationToken cancellation) =>
        queries.RowsAsync(query, symbol, argument, cancellation);
}
