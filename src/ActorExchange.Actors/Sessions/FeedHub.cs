using System.Runtime.InteropServices;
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
    private readonly Dictionary<Symbol, List<Audience>> topics = [];
    private readonly List<Audience> withNews = [];
    private readonly BalanceFeeds balances = new();
    private Watched? watched;

    /// <summary>The symbols whose instruments must report their changes.</summary>
    public Watched? Watched => topics.Count == 0 ? null : watched ??= new(
        topics.Keys.ToHashSet(),
        topics.Where(topic => topic.Value.Exists(one => one.IsByOrder)).Select(topic => topic.Key).ToHashSet());

    public Feed Open(Link link, OpenFeed request)
    {
        var feed = link.Feeds[request.Feed] = new Feed(link, request);
        if (!feed.IsWatch)
            return feed;
        var topic = CollectionsMarshal.GetValueRefOrAddDefault(topics, feed.Symbol, out _) ??= [];
        if (!topic.Exists(audience => audience.Viewer == feed.Viewer))
        {
            topic.Add(new Audience(feed.Viewer));
            watched = null;
        }
        AudienceOf(feed).Subscribers++;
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
            Array.ForEach([.. topic.SelectMany(audience => audience.Live)], Lapse);
    }

    public void Close(Feed feed)
    {
        if (feed.Holder is not null)
            balances.Close(feed);
        if (!feed.Link.Feeds.Remove(feed.Id) || !feed.IsWatch)
            return;
        var (topic, audience) = (topics[feed.Symbol], AudienceOf(feed));
        audience.Live.Remove(feed);
        if (--audience.Subscribers > 0)
            return;
        watched = null;
        if (topic.Remove(audience) && topic.Count == 0)
            topics.Remove(feed.Symbol);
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
                Audience.Write(page, row, feed.Viewer);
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
        var audience = AudienceOf(feed);
        Send(audience);
        audience.Live.Add(feed);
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

        // Backwards, since an audience whose last subscriber falls behind leaves the list.
        for (var i = topic.Count - 1; i >= 0; i--)
        {
            var audience = topic[i];
            if (!audience.Wants(report))
                continue;
            if (audience.News.Length == 0)
                withNews.Add(audience);
            Audience.Write(audience.News, report, audience.Viewer);
            if (audience.News.Length >= SessionLimits.PacketBytes)
                Send(audience);
        }
    }

    public void SendNews(FundedBatch? funds)
    {
        if (funds is not null)
            balances.Publish(funds.Changes.Span, Send);
        foreach (var audience in withNews)
            Send(audience);
        withNews.Clear();
    }

    private static Instrument Describe(in PackedReport status, TradingRules rules) =>
        rules.For(status.Symbol).Describe(status.Symbol, status.Kind == ReportKind.Halted);

    private Audience AudienceOf(Feed feed) => topics[feed.Symbol].Find(audience => audience.Viewer == feed.Viewer)!;

    private void Send(Audience audience)
    {
        if (audience.News.Length == 0)
            return;
        for (var i = audience.Live.Count - 1; i >= 0; i--)
            Send(audience.Live[i], audience.News);
        audience.News.Clear();
    }

    private void Send(Feed feed, ByteWriter events)
    {
        feed.AddEvents(events.Written.Span);
        if (feed.IsBehind)
            Lapse(feed);
    }
}
