using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>The pages of one query or subscription, sent as fast as its client reads them.</summary>
internal sealed class Feed(Link link, OpenFeed request)
{
    /// <summary>A subscriber has fallen behind when this much waits, beyond the size of its snapshot.</summary>
    private const int MaxWaitingBytes = 1 << 20;

    private readonly Queue<Page> waiting = new();

    // Events that found the window shut gather here, so that many small batches make one page.
    private ByteWriter? gathered;
    private long sent, acknowledged, waitingBytes, rowBytes;
    private bool isAnswered;

    public Link Link => link;

    public ulong Id => request.Feed;

    public Symbol Symbol => request.Symbol;

    public QueryKind Kind => request.Query;

    public bool IsWatch => Kind is QueryKind.Watch or QueryKind.WatchOrders;

    /// <summary>Whom its market data is written for: an order-by-order feed marks its account's own orders.</summary>
    public int Viewer => Kind == QueryKind.WatchOrders ? link.Session.Account.Number : PackedReport.Hidden;

    /// <summary>The account whose balances it is for, if it is.</summary>
    public string? Holder => request.IsForBalances ? request.Holder : null;

    public Change? Change => request.Change;

    /// <summary>False while it waits for its turn in the pipeline, which only some kinds go through.</summary>
    public bool IsStarted { get; private set; } =
        request.IsForDesk || request.IsForHistory || request.Query == QueryKind.GetReports;

    public bool IsOpen => link.Feeds.GetValueOrDefault(Id) == this;

    public bool HasUnsentRows => waiting.TryPeek(out var page) && page.Kind != PageKind.Events;

    public bool IsBehind => waitingBytes > rowBytes + MaxWaitingBytes;

    private bool HasRoom => sent - acknowledged < SessionLimits.UnacknowledgedPages;

    /// <summary>The query that will answer it.</summary>
    public Query Start()
    {
        IsStarted = true;
        return new Query(Kind, Symbol, Id, Levels: (int)Math.Clamp(request.Argument, 0, int.MaxValue), Holder);
    }

    /// <summary>False for a stale query whose number a client has used again.</summary>
    public bool TryAnswer(Query query)
    {
        var isAwaited = IsStarted && !isAnswered && (query.Kind, query.Symbol, query.Holder) == (Kind, Symbol, Holder);
        isAnswered |= isAwaited;
        return isAwaited;
    }

    public void AddRows(PageKind kind, ReadOnlyMemory<byte> bytes)
    {
        (rowBytes, waitingBytes) = (rowBytes + bytes.Length, waitingBytes + bytes.Length);
        waiting.Enqueue(new Page(Id, kind, bytes));
        Send();
    }

    /// <summary>The whole answer to a query.</summary>
    public void Answer<T>(IEnumerable<T> rows, Action<ByteWriter, T> write)
    {
        var page = new ByteWriter();
        foreach (var row in rows)
        {
            write(page, row);
            page = AddIfFull(page);
        }
        AddRows(PageKind.LastRows, page.Written);
    }

    /// <summary>Returns the page that the next row goes on.</summary>
    public ByteWriter AddIfFull(ByteWriter page)
    {
        if (page.Length < SessionLimits.PacketBytes)
            return page;
        AddRows(PageKind.Rows, page.Written);
        return new ByteWriter();
    }

    public void Refuse(ExchangeError error, string cause)
    {
        link.Send(Page.Refusing(Id, error, cause));
        link.Feeds.Remove(Id);
    }

    public void AddEvents(ReadOnlySpan<byte> bytes)
    {
        // A page must fit a frame, and one batch may change every balance of an account.
        if (gathered?.Length + bytes.Length > 3 * SessionLimits.PacketBytes)
            Seal();
        waitingBytes += bytes.Length;
        (gathered ??= new ByteWriter(bytes.Length)).Raw(bytes);
        if (HasRoom || gathered.Length >= SessionLimits.PacketBytes)
            Seal();
        Send();
    }

    public void Acknowledge(long pages)
    {
        acknowledged = Math.Clamp(pages, acknowledged, sent);
        Seal();
        Send();
    }

    private void Seal()
    {
        if (gathered is not null)
            waiting.Enqueue(new Page(Id, PageKind.Events, gathered.Written));
        gathered = null;
    }

    private void Send()
    {
        for (; HasRoom && waiting.TryDequeue(out var page); sent++)
        {
            link.Send(page);
            waitingBytes -= page.Bytes.Length;
            if (page.Kind == PageKind.LastRows && !request.IsSubscription)
                link.Feeds.Remove(Id);
        }
    }
}
