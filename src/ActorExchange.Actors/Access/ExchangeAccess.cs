using ActorExchange.Client;
using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using Akka.Actor;

namespace ActorExchange.Actors.Access;

/// <summary>
/// All that a gateway needs of the exchange behind it, which may be one pipeline or a cluster of them.
/// </summary>
/// <param name="system">Where the clients' mailboxes live.</param>
/// <param name="sessions">The actor that takes sessions' packets.</param>
/// <param name="admission">Who may log in, and what trades.</param>
/// <param name="stopped">Completes when the exchange has gone.</param>
/// <param name="node">Null on a single host.</param>
internal sealed class ExchangeAccess(
    ActorSystem system, IActorRef sessions, IAdmission admission, Task stopped, INode? node = null) : IAsyncDisposable
{
    private ClientPool? pool;

    public IAdmission Admission => admission;

    public AccountDirectory Accounts => admission.Accounts;

    public IActorRef Sessions => sessions;

    public IDialer Dialer { get; } = new LocalDialer(system, sessions, stopped, node?.Partitions ?? 0);

    public ClientPool Clients => LazyInitializer.EnsureInitialized(ref pool, () => new ClientPool(Dialer, node));

    /// <inheritdoc cref="INode.EnsureDatabase"/>
    public void EnsureDatabase() => node?.EnsureDatabase();

    /// <summary>The actor that outsiders address, for any ActorSystem.</summary>
    public Props DoorProps => ActorFactory.Props(() => new ExchangeActor(sessions, Accounts, Clients));

    /// <summary>A session of its own for someone whose key the gateway has checked.</summary>
    public Task<ExchangeClient> ConnectAsync(
        Identity identity,
        ReportPosition? reportsAfter = null,
        bool cancelOnDisconnect = false,
        CancellationToken cancellation = default) =>
        ExchangeClient.ConnectAsync(Dialer, identity.ToOptions(reportsAfter, cancelOnDisconnect), cancellation);

    public ValueTask DisposeAsync() => pool?.DisposeAsync() ?? default;
}
