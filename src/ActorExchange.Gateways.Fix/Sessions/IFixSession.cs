namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>Where the FIX port sends one counterparty's connections.</summary>
internal interface IFixSession : IAsyncDisposable
{
    Counterparty Counterparty { get; }

    /// <summary>Fails with the cause if the session cannot go on.</summary>
    Task Completion { get; }

    /// <summary>Hands over a connection, which the session will close.</summary>
    void Offer(Arrival arrival);
}
