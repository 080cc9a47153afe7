using ActorExchange.Client;
using ActorExchange.Protocol;
using QuickFix;
using QuickFix.Fields;
using Side = ActorExchange.Matching.Side;

namespace ActorExchange.Gateways.Fix.MarketData;

/// <summary>A book, and the part of it that a subscriber has been shown. An increment is the difference.</summary>
internal sealed class BookView(FeedRequest request)
{
    private static readonly int[] FieldOrder =
    [
        Tags.MDUpdateAction, Tags.MDEntryType, Tags.Symbol, Tags.MDEntryPx, Tags.MDEntrySize, Tags.MDEntryDate,
        Tags.MDEntryTime,
    ];

    private readonly Ladder book = new(request.Symbol);
    private readonly List<MarketTrade> newTrades = [];
    private List<Entry> shown = [];
    private MarketTrade? lastTrade;
    private bool hasBook, hasChanged, isFresh;

    public void Apply(MarketEvent news)
    {
        book.Apply(news);
        if (news is Depth)
            hasBook = isFresh = true;
        if (news is MarketTrade trade && request.Entries.Contains(MDEntryType.TRADE))
            newTrades.Add(lastTrade = trade);
        hasChanged = true;
    }

    public Message? TakeNews()
    {
        if (!hasBook || !hasChanged)
            return null;
        List<Entry> now = [.. Best(MDEntryType.BID, Side.Buy), .. Best(MDEntryType.OFFER, Side.Sell)];
        var news = !isFresh && newTrades.Count == 0 && now.SequenceEqual(shown) ? null
            : isFresh || request.Updates == Updates.Snapshots ? Snapshot(now)
            : Increment(now);
        (shown, hasChanged, isFresh) = (now, false, false);
        newTrades.Clear();
        return news;
    }

    private static Entry EntryOf(MarketTrade trade) => new(MDEntryType.TRADE, trade.Price, trade.Quantity, trade.Time);

    private static Group Row(int firstTag, Entry entry) => new Group(Tags.NoMDEntries, firstTag, FieldOrder)
        .With(Tags.MDEntryType, entry.Type)
        .With(Tags.MDEntryPx, entry.Price)
        .With(Tags.MDEntrySize, entry.Size)
        .With(Tags.MDEntryDate, entry.Time, "yyyyMMdd")
        .With(Tags.MDEntryTime, entry.Time, "HH:mm:ss.fff");

    private IEnumerable<Entry> Best(char type, Side side) =>
        book.Levels(side).Take(request.Entries.Contains(type) ? request.Depth : 0)
            .Select(level => new Entry(type, level.Price, level.Quantity));

    private Message Snapshot(List<Entry> levels)
    {
        var message = FixFields.NewMessage(MsgType.MARKET_DATA_SNAPSHOT_FULL_REFRESH)
            .With(Tags.MDReqID, request.Id)
            .With(Tags.Symbol, request.Symbol)
            .With(Tags.NoMDEntries, 0);
        foreach (var entry in lastTrade is null ? levels : levels.Append(EntryOf(lastTrade)))
            message.AddGroup(Row(Tags.MDEntryType, entry));
        return message;
    }

    private Message Increment(List<Entry> levels)
    {
        var message = FixFields.NewMessage(MsgType.MARKET_DATA_INCREMENTAL_REFRESH).With(Tags.MDReqID, request.Id);
        var (before, after) = (shown.Select(KeyOf).ToHashSet(), levels.Select(KeyOf).ToHashSet());
        foreach (var trade in newTrades)
            Add(MDUpdateAction.NEW, EntryOf(trade));
        foreach (var gone in shown.Where(entry => !after.Contains(KeyOf(entry))))
            Add(MDUpdateAction.DELETE, gone with { Size = null });
        foreach (var entry in levels.Except(shown))
            Add(before.Contains(KeyOf(entry)) ? MDUpdateAction.CHANGE : MDUpdateAction.NEW, entry);
        return message;

        static (char, decimal) KeyOf(Entry entry) => (entry.Type, entry.Price);

        void Add(char action, Entry entry) => message.AddGroup(
            Row(Tags.MDUpdateAction, entry).With(Tags.MDUpdateAction, action).With(Tags.Symbol, request.Symbol));
    }

    private readonly record struct Entry(char Type, decimal Price, decimal? Size, DateTimeOffset? Time = null);
}
