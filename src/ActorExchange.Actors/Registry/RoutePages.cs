using System.Runtime.CompilerServices;

namespace ActorExchange.Actors.Registry;

/// <summary>The routes of 256 consecutive ids of one account, side by side.</summary>
internal sealed class RoutePage
{
    public const int Bits = 8, Size = 1 << Bits;

    private Cells routes;

    public AccountIds Owner { get; set; } = null!;

    /// <summary>Its ids, shifted right by <see cref="Bits"/>.</summary>
    public ulong Number { get; set; }

    public int Open { get; set; }

    /// <summary>How many orders it has taken, which tells whether the next page is worth having.</summary>
    public int Placed { get; set; }

    public ref Route this[ulong id] => ref routes[(int)id & (Size - 1)];

    [InlineArray(Size)]
    private struct Cells
    {
        private Route route;
    }
}

/// <summary>
/// All accounts' pages. Beyond a fixed allowance they must be an eighth full on average: the oldest that are not hand
/// their routes back to their accounts' hash tables, so memory follows the open orders rather than the traffic.
/// </summary>
internal sealed class RoutePages(int allowance = 1024)
{
    private const int MinOpen = RoutePage.Size / 8;

    // Beyond this many, an oldest page that is empty is used again, which keeps a small book's pages in the cache.
    private const int AlwaysKept = 16;

    private readonly Queue<RoutePage> oldestFirst = new();

    /// <summary>The open orders in all pages.</summary>
    public long Open { get; set; }

    public int Count => oldestFirst.Count;

    public RoutePage Take(AccountIds owner, ulong number)
    {
        RoutePage? page = null;
        while (oldestFirst.Count >= allowance + (Open / MinOpen))
        {
            var oldest = oldestFirst.Dequeue();
            if (oldest.Open >= MinOpen)
                oldestFirst.Enqueue(oldest);
            else
                (page = oldest).Owner.Evict(oldest);
        }
        if (page is null && oldestFirst.Count >= AlwaysKept && oldestFirst.Peek().Open == 0)
            (page = oldestFirst.Dequeue()).Owner.Evict(page);
        page ??= new RoutePage();
        (page.Owner, page.Number, page.Placed) = (owner, number, 0);
        oldestFirst.Enqueue(page);
        return page;
    }
}
