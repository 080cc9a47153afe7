using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>Takes a session's queries and subscriptions, and sends them through the pipeline a few at a time.</summary>
internal sealed class Queries(
    FeedHub feeds, Intake intake, VenueQueries venue, ReportSupply reports, HistoryQueries? history)
{
    private const int MaxUnderWay = 4;

    /// <summary>False if the message is not about a feed, or is over a limit.</summary>
    public bool TryHandle(Link link, SessionMessage message)
    {
        switch (message)
        {
            case OpenFeed { Query: QueryKind.GetReports } request when HasRoom(request, link):
                reports.Answer(feeds.Open(link, request), Math.Max(0, request.Argument));
                break;
            case OpenFeed { IsForHistory: true } request when HistoryQueries.IsValid(request) && HasRoom(request, link):
                history!.Answer(feeds.Open(link, request), request);
                break;
            case OpenFeed { IsForBalances: true } request
                when request.Holder != link.Session.Account.Name && !intake.Restrictions.IsOperator(link.Session):
                var cause = "only an operator may read another account's balances";
                link.Send(Page.Refusing(request.Feed, ExchangeError.NotOperator, cause));
                break;
            case OpenFeed { IsForDesk: true } request when IsAllowed(request, link):
                venue.Answer(feeds.Open(link, request));
                break;
            case OpenFeed request when IsAllowed(request, link):
                feeds.Open(link, request);
                break;
            case AcknowledgePages pages:
                link.Feeds.GetValueOrDefault(pages.Feed)?.Acknowledge(pages.Pages);
                break;
            case CloseFeed close:
                if (link.Feeds.TryGetValue(close.Feed, out var feed))
                    feeds.Close(feed);
                break;
            default:
                return false;
        }
        Start(link.Session);
        return true;
    }

    /// <summary>Takes a query's rows from its batch, whether or not anyone still waits for them.</summary>
    public void Answer(Session? session, RoutedBatch batch, int command, ref ReportReader rows)
    {
        var (query, rowsBefore) = (batch.Input.QueryAt(command), rows.Count);
        if (session?.Link?.Feeds.GetValueOrDefault(query.Feed) is { } feed && feed.TryAnswer(query))
            feeds.Answer(feed, ref rows, command, batch);
        while (rows.TryRead(out _, command))
        {
        }
        if (session is null)
            return;

        // A row for each order is as much work for the instrument as a command for each.
        if (query.Kind == QueryKind.WatchOrders)
            intake.Turns.Charge(session, rows.Count - rowsBefore);
        session.QueriesInFlight--;
        Start(session);
    }

    // A query is one command, but its answer may be a whole book. So each session has only a few under way.
    private void Start(Session session)
    {
        if (session.Link is not { } link || session.IsClosing)
            return;
        var room = MaxUnderWay - session.QueriesInFlight - link.Feeds.Values.Count(feed => feed.HasUnsentRows);
        foreach (var feed in link.Feeds.Values.Where(feed => !feed.IsStarted).OrderBy(feed => feed.Id).Take(room))
        {
            session.QueriesInFlight++;
            intake.Add(session, feed.Start());
        }
    }

    private static bool IsAllowed(OpenFeed request, Link link) =>
        (request.IsForBalances
            ? AccountName.IsValid(request.Holder)
            : request.IsForDesk ? request.HasChange == request.Change is not null
            : request.Query is QueryKind.GetOrders or QueryKind.WatchOrders
                or (>= QueryKind.GetDepth and <= QueryKind.Watch))
        && HasRoom(request, link);

    private static bool HasRoom(OpenFeed request, Link link) =>
        link.Feeds.Count < SessionLimits.Feeds && !link.Feeds.ContainsKey(request.Feed);
}
