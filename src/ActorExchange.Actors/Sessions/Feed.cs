using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>The pages of one query or subscription, sent as fast as its client reads them.</summary>
internal sealed class Feed(Link link, OpenFeed request)
{
    /// <summary>A subscriber with this many pages of events waiting has fallen behind.</summary>
    public const int MaxWaitingEvents = 256;

    private readonly Queue<Page> waiting = new();
    private long sent, acknowledged;
    private int waitingEvents;
    private bool isAnswered;

    public Link Link => link;

    public ulong Id => request.Feed;

    public Symbol Symbol => request.Symbol;

    public bool IsWatch => request.Query == CommandKind.Watch;

    public bool IsBehind => waitingEvents >= MaxWaitingEvents;

    /// <summary>False for a stale query whose number a client has used again.</summary>
    public bool TryAnswer(in PackedCommand query)
    {
        var isAwaited = !isAnswered && query.Kind == request.Query && query.Symbol == request.Symbol;
        isAnswered |= isAwaited;
        return isAwaited;
    }

    public void Add(PageKind kind, ReadOnlyMemory<byte> bytes)
    {
        waiting.Enqueue(new Page(Id, kind, bytes));
        waitingEvents += kind == PageKind.Events ? 1 : 0;
        Send();
    }

    public void Acknowledge(long pages)
    {
        acknowledged = Math.Clamp(pages, acknowledged, sent);
        Send();
    }

    private void Send()
    {
        for (; sent - acknowledged < SessionLimits.UnacknowledgedPages && waiting.TryDequeue(out var page); sent++)
        {
            link.Send(page);
            waitingEvents -= page.Kind == PageKind.Events ? 1 : 0;
            if (page.Kind == PageKind.LastRows && !IsWatch)
                link.Feeds.Remove(Id);
        }
    }
}
