using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Fix.MarketData;
using ActorExchange.Gateways.Fix.Orders;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Gateways.Fix.Transport;
using ActorExchange.Persistence;
using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>One FIX session, connected or not. It has a thread of its own, since it waits for the disk.</summary>
internal sealed partial class FixSession : IAsyncDisposable
{
    private readonly ManualResetEventSlim wake = new(initialState: false, spinCount: 0);
    private readonly SessionFile file;
    private readonly Counters state;
    private readonly FixSettings settings;
    private readonly OrderStore orders;
    private readonly MessageStore sent;
    private readonly SessionLayer layer;
    private readonly Connection connection;
    private readonly Outbox outbox;
    private readonly OrderDesk desk;
    private ExchangeLink link = null!;
    private Subscriptions subscriptions = null!;
    private volatile bool isStopping;

    private FixSession(Counterparty party, FixSettings settings, SessionFile file)
    {
        (Counterparty, this.settings, this.file) = (party, settings, file);
        state = Counters.Load(file, settings.CompId, party);
        orders = new OrderStore(file, state, settings.RememberedRequests);
        sent = new MessageStore(file, state, settings.Clock);
        layer = new SessionLayer(party, state, sent, settings.Clock, Receive);
        connection = new Connection(party.CompId, layer, Disconnected);
        outbox = new Outbox(file, connection);
        desk = new OrderDesk(party, state, orders, settings.Symbols, outbox);
    }

    public Counterparty Counterparty { get; }

    /// <summary>Fails with the cause if the session cannot go on.</summary>
    public Task Completion { get; private set; } = Task.CompletedTask;

    /// <exception cref="StoreException">The session's file is refused.</exception>
    public static async Task<FixSession> StartAsync(
        Counterparty party, FixSettings settings, string? dataPath, ExchangeAccess exchange)
    {
        var file = SessionFile.Open(dataPath, party.CompId);
        try
        {
            var session = new FixSession(party, settings, file);
            await session.ConnectAsync(exchange);
            session.Completion = Task.Factory.StartNew(
                session.Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return session;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Takes a connection whose Logon has the right key.</summary>
    public void Offer(Wire wire, string logon)
    {
        wire.Wake = wake.Set;
        connection.Offer(wire, logon);
        wake.Set();
    }

    public async ValueTask DisposeAsync()
    {
        isStopping = true;
        wake.Set();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        subscriptions.Clear();
        await link.DisposeAsync();
        layer.Dispose();
        file.Dispose();
    }

    private async Task ConnectAsync(ExchangeAccess exchange)
    {
        var after = orders.HasOpenOrders && ReportPosition.TryParse(state.Position, out var position) ? position : null;
        try
        {
            link = await ExchangeLink.ConnectAsync(exchange, Counterparty, after, wake.Set);
        }
        catch (ExchangeException error) when (error.Error is ExchangeError.TooFarBehind or ExchangeError.SessionLost)
        {
            throw new StoreException(
                file.Name,
                $"has open orders but does not match the journal ({error.Message}); {Counters.Remedy}");
        }
        subscriptions = new Subscriptions(link.Client, connection, settings.Symbols, wake.Set);
    }
}
