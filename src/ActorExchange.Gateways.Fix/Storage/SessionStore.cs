using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>All that a session keeps, which is committed as one.</summary>
internal sealed class SessionStore
{
    private Counters? committed;

    /// <exception cref="Persistence.StoreException">The data belongs to another session or account.</exception>
    public SessionStore(SessionDatabase database, Counterparty party, FixSettings settings)
    {
        (Database, State) = (database, Counters.Load(database, settings.CompId, party));
        Orders = new OrderStore(database, State, settings.RememberedRequests);
        Sent = new MessageStore(database, State, settings.Clock);
    }

    public SessionDatabase Database { get; }

    public Counters State { get; }

    public OrderStore Orders { get; }

    public MessageStore Sent { get; }

    public bool HasChanges => Database.NeedsCommit || Orders.HasUnwritten || State != committed;

    /// <summary>Where to go on in the account's reports, or null if no earlier one matters.</summary>
    public ReportPosition? ResumeAfter() =>
        Orders.HasOpenOrders && ReportPosition.TryParse(State.Position, out var position) ? position : null;

    /// <summary>Returns once the changes are on the disk.</summary>
    public void Commit()
    {
        Orders.Write();
        Sent.ForgetOldest();
        State.Save(Database);
        Database.Commit();
        committed = State with { };
    }
}
