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
    // Two at most: one opened for market data before any login, and the login's own.
    private readonly List<ExchangeClient> sessions = [];
    private bool isLoggedIn;

    /// <summary>Whoever opened the stream, or has since logged in on it.</summary>
    public Identity? Caller => caller;

    public Task HandleAsync(Fields message) => message.Text("type") switch
    {
        "login" => LogInAsync(message.Only("type", "account", "key", "after")),
        "subscribe" => SubscribeAsync(message.Only("type", "symbol").Symbol()),
        "unsubscribe" => UnsubscribeAsync(message.Only("type", "symbol").Symbol()),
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

    private async Task SubscribeAsync(string symbol)
    {
        // Subscribing again starts afresh, from a new snapshot.
        await subscriptions.StopAsync(symbol);
        if (subscriptions.Count == HttpOptions.MaxSubscriptions)
            throw ProblemException.BadField("symbol", $"a stream has at most {subscriptions.Count} subscriptions");
        if (sessions.Count == 0)
        {
            var reader = await entrance.Exchange.ConnectAsync(entrance.AsReader(caller, "key"));
            sessions.Add(reader);
            own.Start("unwanted reports", stop => DiscardReportsAsync(reader, stop));
        }
        var session = sessions[0];
        subscriptions.Start(symbol, stop => SendMarketAsync(session, symbol, stop));
    }

    private async Task UnsubscribeAsync(string symbol)
    {
        await subscriptions.StopAsync(symbol);
        await socket.SendAsync(Messages.Unsubscribed(symbol));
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
        // A cluster without assets may still have a node of the first release, which would end the session for asking.
        while (entrance.Exchange is { IsCluster: true, Admission.HasAssets: false })
            await Task.Delay(TimeSpan.FromSeconds(1), stop);
        await foreach (var balances in session.WatchBalancesAsync(cancellation: stop).SkipWhile(all => all.Count == 0))
            await socket.SendAsync(Messages.Of(balances));
    }

    private async Task SendMarketAsync(ExchangeClient session, string symbol, CancellationToken stop)
    {
        var status = default(MarketStatus);
        await foreach (var news in session.WatchAsync(symbol, stop))
        {
            stop.ThrowIfCancellationRequested();
            await socket.SendAsync(Messages.Of(symbol, news, status = status.After(news)));
        }
    }
}
