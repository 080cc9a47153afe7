using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Persistence;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>One FIX session, connected or not. It has a thread of its own, since it waits for the disk.</summary>
internal sealed class FixSession : IFixSession
{
    private readonly SessionDatabase database;
    private readonly ExchangeLink link;
    private readonly ManualResetEventSlim wake;
    private readonly SessionLoop loop;

    /// <summary>Starts the session, which then owns the store's database and the link.</summary>
    public FixSession(
        Counterparty party, FixSettings settings, IAdmission exchange, SessionStore store, ExchangeLink link,
        ManualResetEventSlim wake)
    {
        (Counterparty, database, this.link, this.wake) = (party, store.Database, link, wake);
        loop = new SessionLoop(party, settings, exchange, store, link, wake);
        Completion = Task.Factory.StartNew(
            loop.Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public Counterparty Counterparty { get; }

    public Task Completion { get; }

    /// <summary>Starts a single host's session.</summary>
    /// <exception cref="StoreException">The session's file is refused.</exception>
    public static async Task<FixSession> StartAsync(
        Counterparty party, FixSettings settings, string? dataPath, ExchangeAccess exchange)
    {
        var file = SessionFormat.Open(dataPath, party.CompId);
        ExchangeLink? link = null;
        try
        {
            var store = new SessionStore(file, party, settings);
            var wake = new ManualResetEventSlim(initialState: false, spinCount: 0);
            link = await ExchangeLink.ConnectAsync(exchange, party, store, wake.Set);
            return new FixSession(party, settings, exchange.Admission, store, link, wake);
        }
        catch
        {
            if (link is not null)
                await link.DisposeAsync();
            file.Dispose();
            throw;
        }
    }

    public void Offer(Arrival arrival)
    {
        arrival.Wire.Wake = wake.Set;
        loop.Connection.Offer(arrival);
        wake.Set();
    }

    public async ValueTask DisposeAsync()
    {
        loop.Stop();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        loop.Dispose();

        // First, since a turn that failed may hold a lock, and the link may be slow to close.
        database.Dispose();
        await link.DisposeAsync();
    }
}
