using ActorExchange.Client;
using ActorExchange.Client.Sessions;

namespace ActorExchange.Actors.Access;

/// <summary>
/// One shared session for each account and key, for entry points whose requests carry no session of their own.
/// </summary>
internal sealed class ClientPool(IDialer dialer, INode? node = null) : IAsyncDisposable
{
    public const int MaxClients = 1000;

    private readonly Lock gate = new();
    private readonly Dictionary<Identity, (ExchangeClient Client, long LastUse)> clients = [];
    private long uses;

    /// <summary>
    /// The account's client, for one request: it is closed once it is the least recently used of too many.
    /// </summary>
    public ExchangeClient For(Identity identity)
    {
        node?.EnsureDatabase();
        lock (gate)
        {
            var client = clients.GetValueOrDefault(identity).Client;
            if (client is null || client.Session.Ended.IsCompleted)
                client = Start(identity);
            clients[identity] = (client, ++uses);
            return client;
        }
    }

    public ValueTask DisposeAsync()
    {
        lock (gate)
            return new ValueTask(Task.WhenAll(clients.Values.Select(entry => entry.Client.DisposeAsync().AsTask())));
    }

    private ExchangeClient Start(Identity identity)
    {
        if (clients.Count >= MaxClients
            && clients.Remove(clients.MinBy(entry => entry.Value.LastUse).Key, out var oldest))
            _ = oldest.Client.DisposeAsync().AsTask();
        return ExchangeClient.Start(dialer, identity.ToOptions());
    }
}
