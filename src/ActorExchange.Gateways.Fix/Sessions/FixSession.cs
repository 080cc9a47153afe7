using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Persistence;
using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>One FIX session, connected or not. It has a thread of its own, since it waits for the disk.</summary>
internal sealed class FixSession(
    Counterparty party, SessionFile file, ExchangeLink link, SessionLoop loop, ManualResetEventSlim wake)
    : IAsyncDisposable
{
    public Counterparty Counterparty => party;

    /// <summary>Fails with the cause if the session cannot go on.</summary>
    public Task Completion { get; } =
        Task.Factory.StartNew(loop.Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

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
            link = await ConnectAsync(exchange, party, store, wake.Set);
            var loop = new SessionLoop(party, settings, exchange.Admission, store, link, wake);
            return new FixSession(party, file, link, loop, wake);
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
        await link.DisposeAsync();
        file.Dispose();
    }

    private static async Task<ExchangeLink> ConnectAsync(
        ExchangeAccess exchange, Counterparty party, SessionStore store, Action wake)
    {
        var after = store.Orders.HasOpenOrders && ReportPosition.TryParse(store.State.Position, out var at) ? at : null;
        try
        {
            return await ExchangeLink.ConnectAsync(exchange, party, after, wake);
        }
        catch (ExchangeException error) when (error.Error is ExchangeError.TooFarBehind or ExchangeError.SessionLost)
        {
            throw new StoreException(
                store.Database.Name,
                $"has open orders but does not match the journal ({error.Message}); {store.Database.Remedy}");
        }
    }
}
