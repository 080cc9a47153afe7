using System.Runtime.CompilerServices;
using System.Threading.Channels;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>
/// A session's queries and subscriptions. They belong to one link, so after a loss their reader simply asks again.
/// </summary>
/// <param name="gate">The session's lock, which the session holds when it passes on a page, a lapse or its end.</param>
/// <param name="link">Where requests leave.</param>
internal sealed class Feeds(Lock gate, Link link)
{
    /// <summary>A snapshot costs the host a walk of a book, so a slow reader must not ask in a tight loop.</summary>
    public static readonly TimeSpan PauseAfterLapse = TimeSpan.FromMilliseconds(100);

    // Each channel is bounded by the host, which waits for pages to be acknowledged.
    private readonly Dictionary<ulong, Channel<Page>> feeds = [];
    private ulong lastFeed;
    private ExchangeException? ending;

    /// <summary>The whole answer to a query.</summary>
    public async Task<List<ReadOnlyMemory<byte>>> QueryAsync(OpenFeed request, CancellationToken cancellation)
    {
        while (true)
        {
            var rows = new List<ReadOnlyMemory<byte>>();
            await foreach (var page in ReadAsync(request, cancellation).ConfigureAwait(false))
            {
                rows.Add(page.Bytes);
                if (page.Kind == PageKind.LastRows)
                    return rows;
            }
        }
    }

    /// <summary>The pages of one feed, which it numbers, until that lapses or the session closes.</summary>
    public async IAsyncEnumerable<Page> ReadAsync(
        OpenFeed request, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var pages = Channel.CreateUnbounded<Page>();
        var feed = Open(pages, request);
        var isOpen = true;
        try
        {
            var count = 0L;
            await foreach (var page in pages.Reader.ReadAllAsync(cancellation).ConfigureAwait(false))
            {
                if (page.Kind == PageKind.Lapsed)
                    yield break;
                if (page.Kind == PageKind.Refused)
                    throw page.ToRefusal();
                if (++count % (SessionLimits.UnacknowledgedPages / 4) == 0)
                    SendIfWelcomed(new AcknowledgePages(feed, count));
                isOpen = request.IsSubscription || page.Kind != PageKind.LastRows;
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

    private ulong Open(Channel<Page> pages, OpenFeed request)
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
            SendIfWelcomed(request with { Feed = lastFeed });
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
