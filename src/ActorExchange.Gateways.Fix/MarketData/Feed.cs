using System.Threading.Channels;
using ActorExchange.Client;
using ActorExchange.Protocol;
using QuickFix;

namespace ActorExchange.Gateways.Fix.MarketData;

internal enum Updates
{
    None,
    Snapshots,
    Increments,
}

/// <summary>What a MarketDataRequest asks of one symbol. <c>Entries</c> holds the codes of its MDEntryTypes.</summary>
internal sealed record FeedRequest(string Id, string Symbol, string Entries, int Depth, Updates Updates);

/// <summary>
/// One symbol's events on their way to the session's thread. If that lags, the exchange sends a new snapshot.
/// </summary>
internal sealed class Feed(FeedRequest request) : IDisposable
{
    private const int MaxEvents = 256;

    private readonly Channel<MarketEvent> events = Channel.CreateBounded<MarketEvent>(MaxEvents);
    private readonly CancellationTokenSource stopping = new();
    private readonly BookView view = new(request);
    private Task? reading;

    public FeedRequest Request => request;

    public Exception? Failure => reading?.Exception?.InnerException;

    public bool IsComplete { get; private set; }

    public void Start(ExchangeClient client, Action wake) => reading ??= ReadAsync(client, wake, stopping.Token);

    /// <summary>
    /// One message for all that has happened since the last, or null if the request's view is the same.
    /// </summary>
    public Message? TakeNews()
    {
        for (var i = 0; i < MaxEvents && events.Reader.TryRead(out var next); i++)
            view.Apply(next);
        var news = view.TakeNews();
        IsComplete |= news is not null && request.Updates == Updates.None;
        return news;
    }

    public void Dispose()
    {
        stopping.Cancel();
        stopping.Dispose();
    }

    private async Task ReadAsync(ExchangeClient client, Action wake, CancellationToken cancellation)
    {
        if (await client.GetTradesAsync(request.Symbol, cancellation) is [.., var last])
            await PassAsync(last);
        if (request.Updates == Updates.None)
        {
            await PassAsync(await client.GetDepthAsync(request.Symbol, request.Depth, cancellation));
            return;
        }
        await foreach (var next in client.WatchAsync(request.Symbol, cancellation))
            await PassAsync(next);

        async ValueTask PassAsync(MarketEvent news)
        {
            await events.Writer.WriteAsync(news, cancellation);
            wake();
        }
    }
}
