namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>All that a session keeps, which is committed as one.</summary>
internal sealed class SessionStore
{
    private Counters? committed;

    /// <exception cref="Persistence.StoreException">The file belongs to another session or account.</exception>
    public SessionStore(SessionFile file, Counterparty party, FixSettings settings)
    {
        (File, State) = (file, Counters.Load(file, settings.CompId, party));
        Orders = new OrderStore(file, State, settings.RememberedRequests);
        Sent = new MessageStore(file, State, settings.Clock);
    }

    public SessionFile File { get; }

    public Counters State { get; }

    public OrderStore Orders { get; }

    public MessageStore Sent { get; }

    public bool HasChanges => File.HasChanges || Orders.HasUnwritten || State != committed;

    /// <summary>Returns once the changes are on the disk.</summary>
    public void Commit()
    {
        Orders.Write();
        Sent.ForgetOldest();
        State.Save(File);
        File.Commit();
        committed = State with { };
    }
}
