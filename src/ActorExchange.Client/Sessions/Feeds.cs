using System.Runtime.CompilerServices;
using System.Threading.Channels;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>
/// A session's queries and subscriptions. They belong to one link, so after a loss their reader simply asks again.
/// </summary>
/// <param name="gate">The session's lock, which the session holds when it passes on a page, a lapse or its end.</param>
/// <param name="link">Where requests leave.</param>
internal sealed class Feeds(Lock gate, Link link)
{
    // Each channel is bounded by the host, which waits for pages to be acknowledged.
    private readonly Dictionary<ulong, Channel<Page>> feeds = [];
    private ulong lastFeed;
    private ExchangeException? ending;

    /// <summary>The whole answer to a query.</summary>
    public async Task<List<ReadOnlyMemory<byte>>> QueryAsync(
        QueryKind query, Symbol symbol, long argument, CancellationToken cancellation)
    {
        while (true)
        {
            var rows = new List<ReadOnlyMemory<byte>>();
            await foreach (var page in ReadAsync(query, symbol, argument, cancellation).ConfigureAwait(false))
            {
                rows.Add(page.Bytes);
                if (page.Kind == PageKind.LastRows)
                    return rows;
            }
        }
    }

    /// <summary>The pages of one feed, until it lapses or the session closes.</summary>
    public async IAsyncEnumerable<Page> ReadAsync(
        QueryKind query, Symbol symbol, long argument, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var pages = Channel.CreateUnbounded<Page>();
        var feed = Open(pages, query, symbol, argument);
        var isOpen = true;
        try
        {
            var count = 0L;
            await foreach (var page in pages.Reader.ReadAllAsync(cancellation).ConfigureAwait(false))
            {
                if (page.Kind == PageKind.Lapsed)
                    yield break;
                if (++count % (SessionLimits.UnacknowledgedPages / 4) == 0)
                    SendIfWelcomed(new AcknowledgePages(feed, count));
                isOpen = query == QueryKind.Watch || page.Kind != PageKind.LastRows;
                yield return page;
            }
        }
        finally
        {
            // Together, or another feed could take its place before the host has heard.
            lock (gate)
            {
                feeds.Remove(feed);
                if (isOpen)
                    SendIfWelcomed(new CloseFeed(feed));
            }
        }
    }

    public void Deliver(Page page) => feeds.GetValueOrDefault(page.Feed)?.Writer.TryWrite(page);

    public void Lapse()
    {
        foreach (var (feed, pages) in feeds)
            pages.Writer.TryWrite(new Page(feed, PageKind.Lapsed, default));
    }

    public void End(ExchangeException cause)
    {
        ending = cause;
        foreach (var pages in feeds.Values)
            pages.Writer.TryComplete(Endings.FailureIn(cause));
    }

    private ulong Open(Channel<Page> pages, QueryKind query, Symbol symbol, long argument)
    {
        lock (gate)
        {
            Endings.ThrowIfAny(ending);
            if (feeds.Count >= SessionLimits.Feeds)
            {
                throw new ExchangeException(
                    ExchangeError.LimitReached,
                    $"a session has at most {SessionLimits.Feeds} queries and watches open");
            }
            feeds.Add(++lastFeed, pages);
            SendIfWelcomed(new OpenFeed(lastFeed, query, symbol, argument));
            return lastFeed;
        }
    }

    private void SendIfWelcomed(SessionMessage message)
    {
        lock (gate)
        {
            if (link.IsWelcomed)
                link.Send(message);
        }
    }
}
