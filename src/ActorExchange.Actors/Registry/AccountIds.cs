using System.Numerics;
using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Actors.Registry;

/// <summary>
/// One account's spent ids, and the routes of its open orders. Ids that come close together share a page, and so their
/// cache lines; the others are in a hash table. Where there is a page, it has every route of its range.
/// </summary>
internal sealed class AccountIds(RoutePages all)
{
    // A page is made when this many of 64 neighbouring ids are spent, or when the page before it took this many.
    private const int DenseNeighbours = 8, DensePage = 16;
    private const int MaxRecent = 1024;

    private readonly IdMap<PageRef> pages = new();
    private readonly IdMap<Route> scattered = new();

    // The pages again, each where its number's low bits say. Consecutive ones never collide, so one look is enough.
    private (ulong Number, RoutePage? Page)[] recent = [];

    public SpentIds Spent { get; } = new();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route Find(ulong id) => PageOf(id) is { } page ? page[id] : scattered[id];

    /// <param name="id">An id that has just been spent.</param>
    /// <param name="route">Its order's route.</param>
    /// <param name="neighbours">What spending it returned.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong id, Route route, int neighbours)
    {
        if ((PageOf(id) ?? PageIfDense(id, neighbours)) is not { } page)
        {
            scattered.Claim(id) = route;
            return;
        }
        page[id] = route;
        page.Open++;
        page.Placed++;
        all.Open++;
    }

    /// <summary>Changes the route of an open order.</summary>
    public void Replace(ulong id, Route route) =>
        (PageOf(id) is { } page ? ref page[id] : ref scattered.Claim(id)) = route;

    /// <summary>Removes an id's route, and returns it if there was one.</summary>
    /// <param name="id">The order's id.</param>
    /// <param name="origin">If given, another origin's order stays, and counts as none.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route Remove(ulong id, uint? origin = null)
    {
        if (PageOf(id) is not { } page)
            return RemoveScattered(id, origin);
        var route = page[id];
        if (!route.Exists || !route.IsFrom(origin))
            return default;
        page[id] = default;
        page.Open--;
        all.Open--;
        return route;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong id)
    {
        if (RecentPageOf(id) is { } page)
        {
            Cache.Prefetch(ref page[id]);
            return;
        }
        scattered.Prefetch(id);
        Spent.Prefetch(id);
    }

    /// <summary>The routes, in no order that anything may depend on.</summary>
    public IEnumerable<(ulong Id, Route Route)> Routes() =>
        pages.Entries().SelectMany(entry => RoutesIn(entry.Value.Page!)).Concat(scattered.Entries());

    public void Evict(RoutePage page)
    {
        pages.Remove(page.Number);
        if (RecentPageOf(page.Number << RoutePage.Bits) is not null)
            recent[(int)page.Number & (recent.Length - 1)] = default;
        all.Open -= page.Open;
        for (var id = page.Number << RoutePage.Bits; page.Open > 0; id++)
        {
            if (!page[id].Exists)
                continue;
            (scattered.Claim(id), page[id]) = (page[id], default);
            page.Open--;
        }
    }

    private static IEnumerable<(ulong, Route)> RoutesIn(RoutePage page)
    {
        for (var (id, left) = (page.Number << RoutePage.Bits, page.Open); left > 0; id++)
        {
            if (!page[id].Exists)
                continue;
            left--;
            yield return (id, page[id]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RoutePage? PageOf(ulong id) => RecentPageOf(id) ?? (pages.Count == 0 ? null : OlderPageOf(id));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RoutePage? RecentPageOf(ulong id)
    {
        var (cells, number) = (recent, id >> RoutePage.Bits);
        var at = (int)number & (cells.Length - 1);
        return (uint)at < (uint)cells.Length && cells[at].Number == number ? cells[at].Page : null;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private RoutePage? OlderPageOf(ulong id) => pages[id >> RoutePage.Bits].Page;

    private Route RemoveScattered(ulong id, uint? origin) =>
        origin is null || scattered[id].IsFrom(origin) ? scattered.Remove(id) : default;

    private RoutePage? PageIfDense(ulong id, int neighbours)
    {
        if (neighbours != DenseNeighbours && PageOf(id - RoutePage.Size) is not { Placed: >= DensePage })
            return null;
        var page = all.Take(this, id >> RoutePage.Bits);
        pages.Claim(page.Number) = new PageRef(page);
        if (recent.Length < Math.Min(2 * pages.Count, MaxRecent))
            recent = new (ulong, RoutePage?)[Math.Max(4, 4 * recent.Length)];
        recent[(int)page.Number & (recent.Length - 1)] = (page.Number, page);
        for (var offset = 0UL; offset < RoutePage.Size && scattered.Count > 0; offset += 64)
        {
            var first = (page.Number << RoutePage.Bits) + offset;
            for (var spent = Spent.BitmapFrom(first); spent != 0; spent &= spent - 1)
            {
                var earlier = first + (ulong)BitOperations.TrailingZeroCount(spent);
                page.Open += (page[earlier] = scattered.Remove(earlier)).Exists ? 1 : 0;
            }
        }
        all.Open += page.Open;
        return page;
    }

    private readonly record struct PageRef(RoutePage? Page)
    {
        public bool Equals(PageRef other) => Page == other.Page;

        public override int GetHashCode() => 0;
    }
}
