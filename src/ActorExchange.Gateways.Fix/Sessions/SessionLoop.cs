using System.Diagnostics;
using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Fix.MarketData;
using ActorExchange.Gateways.Fix.Orders;
using ActorExchange.Gateways.Fix.Storage;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>
/// What a session's thread does. A turn handles whatever is ready and commits it as one, and only then does anything
/// leave, for the counterparty or the exchange. So a crash undoes a whole turn that nobody has heard of, or nothing.
/// </summary>
internal sealed class SessionLoop : IDisposable
{
    private const int TurnSize = 1024;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private readonly Counterparty party;
    private readonly AccountDirectory accounts;
    private readonly TimeProvider clock;
    private readonly SessionStore store;
    private readonly ExchangeLink link;
    private readonly ManualResetEventSlim wake;
    private readonly SessionLayer layer;
    private readonly Outbox outbox;
    private readonly RequestQueue requests;
    private readonly OrderDesk orderDesk;
    private readonly ReportDesk reportDesk;
    private readonly Subscriptions subscriptions;
    private readonly Switchboard switchboard;
    private long committedAt;
    private volatile bool isStopping;

    public SessionLoop(
        Counterparty party, FixSettings settings, IAdmission exchange, SessionStore store, ExchangeLink link,
        ManualResetEventSlim wake)
    {
        (accounts, var symbols) = (exchange.Accounts, new SymbolRules(exchange, settings.Currency));
        (this.party, clock, this.store, this.link, this.wake) = (party, settings.Clock, store, link, wake);
        var (state, orders, answers) = (store.State, store.Orders, new Answers(store.State));
        layer = new SessionLayer(party, state, store.Sent, clock, message => switchboard!.Receive(message));
        Connection = new Connection(party.CompId, layer, () => switchboard!.Disconnected());
        outbox = new Outbox(store.Database, Connection);
        var many = new MassRequests(orders, symbols, answers, outbox);
        requests = new RequestQueue(party, orders, symbols, many, outbox);
        orderDesk = new OrderDesk(party, state, orders, symbols, requests, outbox);
        reportDesk = new ReportDesk(state, orders, requests, new Executions(orders, answers, outbox));
        subscriptions = new Subscriptions(link.Client, Connection, symbols, wake.Set);
        switchboard = new Switchboard(orderDesk, many, requests, subscriptions, outbox);
    }

    public Connection Connection { get; }

    public void Run()
    {
        try
        {
            requests.Recover();
            orderDesk.Disconnected();
            while (!isStopping)
            {
                wake.Reset();
                if (!TakeTurn())
                    wake.Wait(Tick);
            }
            Connection.LogOut("the exchange is stopping");
            Commit();
        }
        finally
        {
            Connection.Stop();
        }
    }

    /// <summary>Makes <see cref="Run"/> return, from any thread.</summary>
    public void Stop()
    {
        isStopping = true;
        wake.Set();
    }

    public void Dispose()
    {
        subscriptions.Clear();
        layer.Dispose();
    }

    /// <summary>Returns whether there may be more to do at once.</summary>
    private bool TakeTurn()
    {
        var (reports, messages) = (0, 0);
        for (; reports < TurnSize && link.TryTake() is var (report, answered); reports++)
            reportDesk.Apply(report, answered);
        ResetIfDue();
        Connection.Tend();
        if (Connection.Caller is { } caller && !accounts.IsCurrent(caller))
            Connection.LogOut(AccountDirectory.KeyGone);
        while (messages < TurnSize && requests.HasRoom && Connection.TryReceive())
            messages++;
        var hasMore = outbox.SendStored() | subscriptions.SendNews();

        var commands = link.HasCaughtUp() ? requests.TakeCommands() : [];
        Commit();
        commands.ForEach(link.Send);

        // After the commands, so that a snapshot shows the orders that were sent ahead of its request.
        subscriptions.StartNew();
        return hasMore || reports + messages > 0;
    }

    private void ResetIfDue()
    {
        if (party.DailyReset?.IsDue(store.State.ResetAt, clock.GetUtcNow()) != true)
            return;
        Connection.LogOut("daily-reset: the day has ended, so log on again with MsgSeqNum 1");
        store.Sent.Reset();
    }

    private void Commit()
    {
        // Reports of the account's other orders move only the position, which is not worth a write each time.
        if (store.HasChanges || Stopwatch.GetElapsedTime(committedAt) > 4 * Tick)
            store.State.Position = link.Position.ToString();
        if (store.HasChanges)
        {
            store.Commit();
            committedAt = Stopwatch.GetTimestamp();
        }
        Connection.Release();
    }
}
