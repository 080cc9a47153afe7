using ActorExchange.Client;
using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Protocol;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.MarketData;

/// <summary>A connection's requests for books, trading status and lists of symbols. They end with it.</summary>
internal sealed class Subscriptions(ExchangeClient client, Connection connection, SymbolRules rules, Action wake)
{
    /// <summary>Of books, and again of statuses. Together they fit one session with the exchange.</summary>
    public const int MaxFeeds = 256;
    public const int MaxLists = 16;
    public const int MaxDepth = 1000;

    private const char Unsubscribe = SubscriptionRequestType.DISABLE_PREVIOUS_SNAPSHOT_PLUS_UPDATE_REQUEST;

    private readonly List<Feed> feeds = [];

    public void RequestBooks(Message message)
    {
        var (id, type) = (message.Text(Tags.MDReqID), message.GetChar(Tags.SubscriptionRequestType));
        var route = Route.BackTo(message);
        if (type == Unsubscribe)
        {
            if (End(feed => feed is BookFeed && feed.Id == id) == 0)
                Reject(null, "no subscription has this MDReqID");
            return;
        }

        var symbols = Column(message, Tags.NoRelatedSym, Tags.Symbol);
        var unknown = symbols.Count == 0
            ? "NoRelatedSym (146) must name a symbol"
            : Rows(message, Tags.NoRelatedSym).Select(rules.Unknown).FirstOrDefault(cause => cause is not null);
        var entries = string.Concat(Column(message, Tags.NoMDEntryTypes, Tags.MDEntryType));
        var depth = message.GetInt(Tags.MarketDepth);
        var levels = depth == 0 ? MaxDepth : depth;
        var updates = type == SubscriptionRequestType.SNAPSHOT ? Updates.None
            : message.Optional(Tags.MDUpdateType) == "0" ? Updates.Snapshots
            : Updates.Increments;

        if (feeds.Exists(feed => feed is BookFeed && feed.Id == id))
            Reject(MDReqRejReason.DUPLICATE_MDREQID, "MDReqID is in use: give each request a new one");
        else if (unknown is not null)
            Reject(MDReqRejReason.UNKNOWN_SYMBOL, unknown);
        else if (depth is < 0 or > MaxDepth)
            Reject(MDReqRejReason.UNSUPPORTED_MARKETDEPTH, $"MarketDepth must be from 0 to {MaxDepth}");
        else if (entries.Length == 0 || entries.Any(entry => entry is < MDEntryType.BID or > MDEntryType.TRADE))
            Reject(MDReqRejReason.UNSUPPORTED_MDENTRYTYPE, "MDEntryType must be 0, 1 or 2");
        else if (message.Optional(Tags.AggregatedBook) == "N")
            Reject(MDReqRejReason.UNSUPPORTED_AGGREGATEDBOOK, "the book is shown by price, not by order: send 266=Y");
        else if (feeds.Count(feed => feed is BookFeed) + symbols.Count > MaxFeeds)
            Reject(MDReqRejReason.INSUFFICIENT_BANDWIDTH, $"a session can watch {MaxFeeds} symbols at once");
        else
            feeds.AddRange(symbols.Select(symbol => new BookFeed(new(id, symbol, entries, levels, updates), route)));

        void Reject(char? reason, string text) => connection.Send(BookFeed.Rejection(id, reason, text).Via(route));
    }

    public void RequestStatus(Message message)
    {
        var id = message.Text(Tags.SecurityStatusReqID);
        if (message.GetChar(Tags.SubscriptionRequestType) == Unsubscribe)
        {
            if (End(IsSubscribed) == 0)
                Reject(BusinessRejectReason.UNKNOWN_ID, "no subscription has this SecurityStatusReqID");
            return;
        }

        var status = new StatusFeed(message);
        if (feeds.Exists(IsSubscribed))
            Reject(BusinessRejectReason.OTHER, "SecurityStatusReqID is in use: give each request a new one");
        else if (feeds.Count(feed => feed is StatusFeed) == MaxFeeds)
            Reject(BusinessRejectReason.OTHER, $"a session can watch the status of {MaxFeeds} symbols at once");
        else if (rules.Unknown(message) is { } unknown)
            connection.Send(status.Unavailable(unknown).Via(status.Route));
        else
            feeds.Add(status);

        bool IsSubscribed(Feed feed) => feed is StatusFeed { IsSubscription: true } && feed.Id == id;

        void Reject(int reason, string text) =>
            connection.Send(FixFields.BusinessReject(message, reason, text).With(Tags.BusinessRejectRefID, id));
    }

    public void RequestList(Message message)
    {
        // A list is sent once, so there is no subscription to end.
        if (message.Optional(Tags.SubscriptionRequestType) is [Unsubscribe])
            return;
        var type = message.GetInt(Tags.SecurityListRequestType);
        var symbol = type == SecurityListRequestType.SYMBOL ? message.OptionalText(Tags.Symbol) : null;
        var list = new ListFeed(message, symbol);
        var refusal = type is not (SecurityListRequestType.SYMBOL or SecurityListRequestType.ALL_SECURITIES)
                ? list.Empty(ListFeed.Unsupported)
            : symbol is not null && rules.Unknown(message) is not null ? list.Empty(ListFeed.NoneFound)
            : feeds.Count(feed => feed is ListFeed) == MaxLists ? list.Unavailable("")
            : null;
        if (refusal is null)
            feeds.Add(list);
        else
            connection.Send(refusal.Via(list.Route));
    }

    public void StartNew() => feeds.ForEach(feed => feed.Start(client, wake));

    /// <summary>Sends what has happened as far as there is room, and returns whether it sent anything.</summary>
    public bool SendNews()
    {
        var hasSent = false;
        foreach (var feed in feeds.ToArray())
        {
            if (!connection.HasRoom)
                break;
            if (feed.TakeNews() is { } news)
            {
                connection.Send(news.Via(feed.Route));
                hasSent = true;

                // To the back, so that a busy symbol cannot use up all the room.
                feeds.Remove(feed);
                feeds.Add(feed);
            }
            else if (feed.Failure is ExchangeException failure
                && End(other => other.GetType() == feed.GetType() && other.Id == feed.Id) > 0)
            {
                connection.Send(feed.Unavailable(failure.Message).Via(feed.Route));
            }
        }
        End(feed => feed.IsComplete);
        return hasSent;
    }

    public void Clear() => End(_ => true);

    private static IEnumerable<Group> Rows(Message message, int group) =>
        Enumerable.Range(1, message.GroupCount(group)).Select(row => message.GetGroup(row, group));

    private static List<string> Column(Message message, int group, int tag) =>
        [.. Rows(message, group).Select(row => row.Text(tag)).Distinct()];

    private int End(Predicate<Feed> isEnded)
    {
        var ended = feeds.FindAll(isEnded);
        ended.ForEach(feed => feed.Dispose());
        return feeds.RemoveAll(ended.Contains);
    }
}
