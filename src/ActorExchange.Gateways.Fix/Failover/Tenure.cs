using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Gateways.Fix.Storage.Shared;

namespace ActorExchange.Gateways.Fix.Failover;

/// <summary>One stretch of time for which this node runs a cluster's session.</summary>
internal sealed class Tenure(SessionRows rows, Counters state, ExchangeLink link, FixSession session)
{
    public FixSession Session => session;

    /// <summary>Starts a session that has just been taken. It may wait long for the exchange.</summary>
    public static Tenure Begin(
        Counterparty party, FixSettings settings, ExchangeAccess exchange, SessionRows rows, CancellationToken stop)
    {
        var store = new SessionStore(rows, party, settings);
        var (after, dialer) = (store.ResumeAfter(), new SeatDialer(exchange.Dialer));
        var wake = new ManualResetEventSlim(initialState: false, spinCount: 0);
        store.Commit();

        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var connecting = ConnectAsync(giveUp.Token);
        try
        {
            while (Task.WaitAny([connecting], Lease.RenewalInterval) < 0)
                rows.Commit();
            var link = connecting.GetAwaiter().GetResult();

            // Committed by the first turn, and so before the first command.
            store.State.Seats = dialer.Seats;
            var session = new FixSession(party, settings, exchange.Admission, store, link, wake);
            return new Tenure(rows, store.State, link, session);
        }
        catch
        {
            rows.Dispose();
            giveUp.Cancel();
            Task.WaitAny([connecting], CancellationToken.None);
            if (connecting.IsCompletedSuccessfully)
                connecting.Result.DisposeAsync().AsTask().GetAwaiter().GetResult();
            throw;
        }

        async Task<ExchangeLink> ConnectAsync(CancellationToken cancellation)
        {
            await Unseating.RunAsync(exchange, party.Identity, store.State.Seats ?? [], cancellation);
            return await ExchangeLink.ConnectAsync(exchange, dialer, party, rows, after, wake.Set, cancellation);
        }
    }

    public bool Holds(Lease lease) => (lease.Session, lease.Epoch) == (rows.Lease.Session, rows.Lease.Epoch);

    /// <summary>Stops the session, and throws the cause if it had failed.</summary>
    public void End()
    {
        session.DisposeAsync().AsTask().GetAwaiter().GetResult();
        session.Completion.GetAwaiter().GetResult();

        // With nothing on its way to the exchange, the next owner has nobody to log out.
        if (!link.HasUnanswered)
            (state with { Seats = null }).Save(rows);
        rows.Release();
    }
}
