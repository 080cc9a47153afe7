using ActorExchange.Client;
using QuickFix;

namespace ActorExchange.Gateways.Fix.MarketData;

/// <summary>A request that is answered over time, and its answers on their way to the session's thread.</summary>
internal abstract class Feed(string id, Route? route) : IDisposable
{
    private readonly CancellationTokenSource stopping = new();

    /// <summary>The request's id. Each kind of feed has its own.</summary>
    public string Id => id;

    public Route? Route => route;

    public Exception? Failure => Reading?.Exception?.InnerException;

    public abstract bool IsComplete { get; }

    protected Task? Reading { get; private set; }

    public void Start(ExchangeClient client, Action wake) => Reading ??= ReadAsync(client, wake, stopping.Token);

    /// <summary>The next message, or null if there is nothing new.</summary>
    public abstract Message? TakeNews();

    /// <summary>The message that says that the request cannot be served now.</summary>
    public abstract Message Unavailable(string cause);

    public void Dispose()
    {
        stopping.Cancel();
        stopping.Dispose();
    }

    protected abstract Task ReadAsync(ExchangeClient client, Action wake, CancellationToken cancellation);
}
