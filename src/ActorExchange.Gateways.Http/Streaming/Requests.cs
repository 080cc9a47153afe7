using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;
using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Http.Streaming;

/// <summary>Does what one WebSocket's messages ask for, logging in and subscribing, on sessions that it owns.</summary>
internal sealed class Requests(
    MessageSocket socket, Entrance entrance, Identity? caller, Pumps own, Pumps subscriptions) : IAsyncDisposable
{
    // Three at most: for market data before any login an onlooker's and the caller's, and then the login's own.
    private readonly List<ExchangeClient> sessions = [];
    private bool isLoggedIn;

    /// <summary>Whoever opened the stream, or has since logged in on it.</summary>
    public Identity? Caller => caller;

    public Task HandleAsync(Fields message) => message.Text("type") switch
    {
        "login" => LogInAsync(message.Only("type", "account", "key", "after")),
        "subscribe" => SubscribeAsync(Topic.Read(message)),
        "unsubscribe" => UnsubscribeAsync(Topic.Read(message)),
        _ => throw message.Expected("type", "login, subscribe or unsubscribe"),
    };

    /// <summary>Ends the sessions. The pumps that read them must have stopped.</summary>
    public async ValueTask DisposeAsync()
    {
        foreach (var session in sessions)
            await session.DisposeAsync();
    }

    private static async Task DiscardReportsAsync(ExchangeClient session, CancellationToken stop)
    {
        await foreach (var _ in session.ReadReportsAsync(stop))
            stop.ThrowIfCancellationRequested();
    }

    private static ReportPosition? PositionIn(Fields login) =>
        !login.Has("after") ? null
        : ReportPosition.TryParse(login.Text("after"), out var position) ? position
        : throw login.Expected("after", "a report's position");

    private async Task LogInAsync(Fields login)
    {
        if (isLoggedIn)
            throw ProblemException.BadField("type", "a stream logs in only once");
        var after = PositionIn(login);
        caller = entrance.Identify(login.Find("account") ?? caller?.Account, login.Find("key"), "account", "key")
            ?? caller
            ?? throw entrance.Unidentified("account", "key");
        try
        {
            sessions.Add(await entrance.Exchange.ConnectAsync(caller, after));
        }
        catch (ExchangeException error) when (error.Error == ExchangeError.SessionLost)
        {
            throw new ProblemException(StatusCodes.Status410Gone, error.Message, "after");
        }

        var session = sessions[^1];
        isLoggedIn = true;
        await socket.SendAsync(Messages.Welcome(session.Account, session.StartPosition));
        own.Start("reports", stop => SendReportsAsync(session, stop));

        own.Start("balances", stop => SendBalancesAsync(session, stop));
    }

    private async Task SubscribeAsync(Topic topic)
    {
        // Subscribing again starts afresh, from a new snapshot.
        await subscriptions.StopAsync(topic.Name);
        if (subscriptions.Count == HttpOptions.MaxSubscriptions)
            throw ProblemException.BadField("symbol", $"a stream has at most {subscriptions.Count} subscriptions");

        // A session's own orders are marked, and one that a nameless caller borrows is not that caller's.
        var owner = topic.IsByOrder ? caller : null;
        var session = sessions.Find(open => owner is null || open.Account == owner.Account)
            ?? await OpenReaderAsync(owner ?? entrance.AsReader(caller, "key"));
        var messages = new MarketMessages(topic, isOwnMarked: owner is not null);
        subscriptions.Start(topic.Name, stop => SendMarketAsync(session, topic, messages, stop));
    }

    private async Task<ExchangeClient> OpenReaderAsync(Identity identity)
    {
        var reader = await entrance.Exchange.ConnectAsync(identity);
        sessions.Add(reader);
        own.Start($"unwanted reports of {reader.Account}", stop => DiscardReportsAsync(reader, stop));
        return reader;
    }

    private async Task UnsubscribeAsync(Topic topic)
    {
        await subscriptions.StopAsync(topic.Name);
        await socket.SendAsync(Messages.Unsubscribed(topic));
    }

    private async Task SendReportsAsync(ExchangeClient session, CancellationToken stop)
    {
        var position = session.StartPosition;
        await foreach (var report in session.ReadReportsAsync(stop))
        {
            stop.ThrowIfCancellationRequested();
            await socket.SendAsync(Messages.Of(report, position = position.After(report)));
        }
    }

    // An account that has never had a balance hears nothing, so a stream without assets has no such message.
    private async Task SendBalancesAsync(ExchangeClient session, CancellationToken stop)
    {
        await foreach (var balances in session.WatchBalancesAsync(cancellation: stop).SkipWhile(all => all.Count == 0))
            await socket.SendAsync(Messages.Of(balances));
    }

    private async Task SendMarketAsync(
        ExchangeClient session, Topic topic, MarketMessages messages, CancellationToken stop)
    {
        var feed = topic.IsByOrder
            ? session.WatchOrdersAsync(topic.Symbol, stop)
            : session.WatchAsync(topic.Symbol, stop);
        await foreach (var news in feed)
        {
            stop.ThrowIfCancellationRequested();
            await socket.SendAsync(messages.Next(news));
        }
    }
}
