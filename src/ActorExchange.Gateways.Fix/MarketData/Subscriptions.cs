using ActorExchange.Client;
using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Protocol;
using QuickFix;
using QuickFix.Fields;
using Symbol = ActorExchange.Protocol.Packed.Symbol;

namespace ActorExchange.Gateways.Fix.MarketData;

/// <summary>A connection's market data requests. They end with it.</summary>
internal sealed class Subscriptions(ExchangeClient client, Connection connection, Action wake)
{
    public const int MaxFeeds = 256;
    public const int MaxDepth = 1000;

    private readonly List<Feed> feeds = [];

    public void Request(Message message)
    {
        var (id, type) = (message.Text(Tags.MDReqID), message.GetChar(Tags.SubscriptionRequestType));
        if (type == SubscriptionRequestType.DISABLE_PREVIOUS_SNAPSHOT_PLUS_UPDATE_REQUEST)
        {
            if (End(feed => feed.Request.Id == id) == 0)
                Reject(id, null, "no subscription has this MDReqID");
            return;
        }

        var symbols = Column(message, Tags.NoRelatedSym, Tags.Symbol);
        var entries = string.Concat(Column(message, Tags.NoMDEntryTypes, Tags.MDEntryType));
        var depth = message.GetInt(Tags.MarketDepth);
        var levels = depth == 0 ? MaxDepth : depth;
        var updates = type == SubscriptionRequestType.SNAPSHOT ? Updates.None
            : message.Optional(Tags.MDUpdateType) == "0" ? Updates.Snapshots
            : Updates.Increments;

        if (feeds.Exists(feed => feed.Request.Id == id))
            Reject(id, MDReqRejReason.DUPLICATE_MDREQID, "MDReqID is in use");
        else if (symbols.Count == 0 || !symbols.TrueForAll(symbol => Symbol.From(symbol).IsValid))
            Reject(id, MDReqRejReason.UNKNOWN_SYMBOL, Symbol.Rule);
        else if (depth is < 0 or > MaxDepth)
            Reject(id, MDReqRejReason.UNSUPPORTED_MARKETDEPTH, $"MarketDepth must be from 0 to {MaxDepth}");
        else if (entries.Length == 0 || entries.Any(entry => entry is < MDEntryType.BID or > MDEntryType.TRADE))
            Reject(id, MDReqRejReason.UNSUPPORTED_MDENTRYTYPE, "MDEntryType must be 0, 1 or 2");
        else if (message.Optional(Tags.AggregatedBook) == "N")
            Reject(id, MDReqRejReason.UNSUPPORTED_AGGREGATEDBOOK, "the book is shown by price, not by order");
        else if (feeds.Count + symbols.Count > MaxFeeds)
            Reject(id, MDReqRejReason.INSUFFICIENT_BANDWIDTH, $"a session can watch {MaxFeeds} symbols at once");
        else
            feeds.AddRange(symbols.Select(symbol => new Feed(new(id, symbol, entries, levels, updates))));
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
                connection.Send(news);
                hasSent = true;

                // To the back, so that a busy symbol cannot use up all the room.
                feeds.Remove(feed);
                feeds.Add(feed);
            }
            else if (feed.Failure is ExchangeException failure && End(other => other.Request.Id == feed.Request.Id) > 0)
            {
                Reject(feed.Request.Id, MDReqRejReason.INSUFFICIENT_BANDWIDTH, failure.Message);
            }
        }
        End(feed => feed.IsComplete);
        return hasSent;
    }

    public void Clear() => End(_ => true);

    private static List<string> Column(Message message, int group, int tag) =>
        Enumerable.Range(1, message.GroupCount(group))
            .Select(row => message.GetGroup(row, group).Text(tag))
            .Distinct()
            .ToList();

    private int End(Predicate<Feed> isEnded)
    {
        var ended = feeds.FindAll(isEnded);
        ended.ForEach(feed => feed.Dispose());
        return feeds.RemoveAll(ended.Contains);
    }

    private void Reject(string id, char? reason, string text) => connection.Send(
        FixFields.NewMessage(MsgType.MARKET_DATA_REQUEST_REJECT)
            .With(Tags.MDReqID, id)
            .With(Tags.MDReqRejReason, reason)
            .With(Tags.Text, text));
}
