using System.Runtime.InteropServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Sessions;

/// <summary>Answers queries for balances, and tells subscribers what each batch has made of them.</summary>
internal sealed class BalanceFeeds
{
    private readonly Dictionary<string, List<Feed>> watchers = [];
    private readonly Dictionary<string, ByteWriter> news = [];

    public void Answer(Feed feed, Balance[] balances)
    {
        feed.Answer(balances, BalanceCodec.Write);
        if (feed.Kind == QueryKind.WatchBalances)
            (CollectionsMarshal.GetValueRefOrAddDefault(watchers, feed.Holder!, out _) ??= []).Add(feed);
    }

    public void Close(Feed feed)
    {
        if (watchers.TryGetValue(feed.Holder!, out var feeds) && feeds.Remove(feed) && feeds.Count == 0)
            watchers.Remove(feed.Holder!);
    }

    /// <param name="changes">The balances that a batch has changed.</param>
    /// <param name="send">Gives a subscriber its events, and may close it.</param>
    public void Publish(ReadOnlySpan<BalanceRow> changes, Action<Feed, ByteWriter> send)
    {
        if (watchers.Count == 0)
            return;
        foreach (ref readonly var row in changes)
        {
            if (!watchers.ContainsKey(row.Holder))
                continue;
            var rows = CollectionsMarshal.GetValueRefOrAddDefault(news, row.Holder, out _) ??= new ByteWriter();
            BalanceCodec.Write(rows, row.ToBalance());
        }
        foreach (var (holder, rows) in news)
        {
            foreach (var feed in watchers[holder].ToArray())
                send(feed, rows);
        }
        news.Clear();
    }
}
