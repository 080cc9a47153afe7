using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// Answers queries and feeds subscriptions. A subscription's snapshot is a query in the same stream as the commands,
/// so the events that follow it start exactly where it ends.
/// </summary>
/// <param name="isHere">Whether a symbol is this partition's. One that has moved leaves an empty book behind.</param>
internal sealed class FeedHub(Func<Symbol, bool> isHere)
{
    private readonly Dictionary<Symbol, Topic> topics = [];
    private readonly List<Topic> withNews = [];
    private readonly BalanceFeeds balances = new();
    private IReadOnlySet<Symbol>? watched;

    /// <summary>
    /// The symbols whose instruments must report level changes. A set is never changed once given out.
    /// </summary>
    public IReadOnlySet<Symbol>? Watched => topics.Count == 0 ? null : watched ??= topics.Keys.ToHashSet();

    public Feed Open(Link link, OpenFeed request)
    {
        var feed = link.Feeds[request.Feed] = new Feed(link, request);
        if (!feed.IsWatch)
            return feed;
        if (topics.TryAdd(feed.Symbol, new Topic()))
            watched = null;
        topics[feed.Symbol].Subscribers++;
        return feed;
    }

    /// <summary>Has its client ask again.</summary>
    public void Lapse(Feed feed)
    {
        feed.Link.Send(new Page(feed.Id, PageKind.Lapsed, default));
        Close(feed);
    }

    public void LapseIfMoved(Symbol symbol)
    {
        if (!isHere(symbol) && topics.TryGetValue(symbol, out var topic))
            Array.ForEach([.. topic.Live], Lapse);
    }

    public void Close(Feed feed)
    {
        if (feed.Holder is not null)
            balances.Close(feed);
        if (!feed.Link.Feeds.Remove(feed.Id) || !feed.IsWatch)
            return;
        var topic = topics[feed.Symbol];
        topic.Live.Remove(feed);
        if (--topic.Subscribers == 0 && topics.Remove(feed.Symbol))
            watched = null;
    }

    public void Answer(Feed feed, ref ReportReader rows, int command, RoutedBatch batch)
    {
        if (feed.Holder is not null)
        {
            balances.Answer(feed, batch.Funds?.Balances[command] ?? []);
            return;
        }
        var (page, rules, phase) = (new ByteWriter(), batch.Resolved.Rules, TradingPhase.Continuous);
        while (rows.TryRead(out var row, command))
        {
            if (feed.Kind == QueryKind.GetOrders)
                ReportCodec.Write(page, row, row.Account);
            else if (feed.Kind != QueryKind.GetInstruments)
                ReportCodec.Write(page, row, PackedReport.Hidden);
            else if (row.Phase is null && rules.Allows(row.Symbol) && isHere(row.Symbol))
                InstrumentCodec.Write(page, Describe(row, rules) with { Phase = phase });

            // An instrument that is not trading continuously says so just before its status.
            phase = row.Phase ?? TradingPhase.Continuous;
            page = feed.AddIfFull(page);
        }
        feed.AddRows(PageKind.LastRows, page.Written);
        if (!feed.IsWatch)
            return;

        // What is buffered happened before this snapshot, and is only for those who were there already.
        var topic = topics[feed.Symbol];
        Send(topic);
        topic.Live.Add(feed);
        LapseIfMoved(feed.Symbol);
    }

    /// <summary>Notes a report if the market may hear of it and someone is listening.</summary>
    public void Publish(in PackedReport report)
    {
        if (topics.Count == 0
            || (report.Account != PackedReport.Hidden && report.Kind != ReportKind.Traded)
            || !topics.TryGetValue(report.Symbol, out var topic))
        {
            return;
        }
        if (topic.News.Length == 0)
            withNews.Add(topic);
        ReportCodec.Write(topic.News, report, PackedReport.Hidden);
        if (topic.News.Length >= SessionLimits.PacketBytes)
            Send(topic);
    }

    public void SendNews(FundedBatch? funds)
    {
        if (funds is not null)
            balances.Publish(funds.Changes.Span, Send);
        foreach (var topic in withNews)
            Send(topic);
        withNews.Clear();
    }

    private static Instrument Describe(in PackedReport status, TradingRules rules) =>
        rules.For(status.Symbol).Describe(status.Symbol, status.Kind == ReportKind.Halted);

    private void Send(Topic topic)
    {
        if (topic.News.Length == 0)
            return;
        for (var i = topic.Live.Count - 1; i >= 0; i--)
            Send(topic.Live[i], topic.News);
        topic.News.Clear();
    }

    private void Send(Feed feed, ByteWriter events)
    {
        feed.AddEvents(events.Written.Span);
        if (feed.IsBehind)
            Lapse(feed);
    }

    private sealed class Topic
    {
        /// <summary>All of them, with those that still wait for their snapshot.</summary>
        public int Subscribers { get; set; }

        public List<Feed> Live { get; } = [];

        public ByteWriter News { get; } = new();
    }
}
