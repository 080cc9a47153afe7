using System.Threading.Channels;
using ActorExchange.Client;
using ActorExchange.Protocol;
using QuickFix;
using QuickFix.Fields;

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
internal sealed class BookFeed(FeedRequest request, Route? route) : Feed(request.Id, route)
{
    private const int MaxEvents = 256;

    private readonly Channel<MarketEvent> events = Channel.CreateBounded<MarketEvent>(MaxEvents);
    private readonly BookView view = new(request);
    private bool hasSent;

    public override bool IsComplete => hasSent && request.Updates == Updates.None;

    public static Message Rejection(string id, char? reason, string text) =>
        FixFields.NewMessage(MsgType.MARKET_DATA_REQUEST_REJECT)
            .With(Tags.MDReqID, id)
            .With(Tags.MDReqRejReason, reason)
            .With(Tags.Text, text);

    public override Message Unavailable(string cause) => Rejection(Id, MDReqRejReason.INSUFFICIENT_BANDWIDTH, cause);

    /// <summary>
    /// One message for all that has happened since the last, or null if the request's view is the same.
    /// </summary>
    public override Message? TakeNews()
    {
        for (var i = 0; i < MaxEvents && events.Reader.TryRead(out var next); i++)
            view.Apply(next);
        var news = view.TakeNews();
        hasSent |= news is not null;
        return news;
    }

    protected override async Task ReadAsync(ExchangeClient client, Action wake, CancellationToken cancellation)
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
