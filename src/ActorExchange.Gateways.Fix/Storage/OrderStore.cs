using ActorExchange.Gateways.Fix.Orders;
using static ActorExchange.Gateways.Fix.Storage.SessionDatabase;

namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>A ClOrdID that has been used.</summary>
/// <param name="Order">The number of the order that it named, or 0 if there was none.</param>
/// <param name="IsReplaced">Whether a later ClOrdID has taken its place in the chain.</param>
internal sealed record Name(long Order, bool IsReplaced = false);

/// <summary>A session's orders, their ClOrdIDs, and the requests that the exchange has yet to answer.</summary>
internal sealed class OrderStore(SessionDatabase database, Counters state, int rememberedRequests)
{
    private const int MaxRecent = 4096;

    // The orders that were last used. One often changes several times in a turn, and is written once.
    private readonly Dictionary<long, FixOrder> recent = [], recentById = [];

    // By an order's number: how many requests there had been when it finished, or null while it is open.
    private readonly Dictionary<long, long?> unwritten = [];

    public bool HasUnwritten => unwritten.Count > 0;

    public bool HasOpenOrders => Search("finished IS NULL LIMIT 1").Count > 0;

    /// <summary>Copies, which are only to be read.</summary>
    public List<FixOrder> OpenOrders() => Search("finished IS NULL ORDER BY number");

    public FixOrder? Find(long number) => recent.GetValueOrDefault(number) ?? Load("number = $1", number);

    public FixOrder? FindById(ulong? id) => id is >= Counters.MinOrderId and <= long.MaxValue
        ? recentById.GetValueOrDefault((long)id) ?? Load("id = $1", (long)id)
        : null;

    public Name? FindName(string clOrdId) =>
        database.Read<Name>(Table.Names, "name = $1", clOrdId).SingleOrDefault();

    public List<OrderRequest> Requests() =>
        database.Read<OrderRequest>(Table.Requests, $"{Everything} ORDER BY number");

    public void Save(FixOrder order)
    {
        Keep(order);
        unwritten[order.Number] = order.IsFinished ? state.Requests : null;
    }

    /// <summary>Gives an order another id at the exchange.</summary>
    public void Renumber(FixOrder order, long id)
    {
        recentById.Remove(order.Id!.Value);
        order.Id = id;
        Save(order);

        // At once, so that the database does not find it by the old id either.
        Write();
    }

    /// <summary>Puts the saved orders in the database's transaction.</summary>
    public void Write()
    {
        foreach (var (number, finished) in unwritten)
        {
            var order = recent[number];
            database.Put(Table.Orders, number, order.Id, order.ClOrdId, finished, Seal(order));
        }
        unwritten.Clear();
        if (recent.Count > MaxRecent)
            ForgetRecent();
    }

    public MassCancel FindMassCancel(long number) =>
        database.Read<MassCancel>(Table.MassCancels, "number = $1", number).Single();

    /// <summary>Keeps a mass cancel for as long as it has unanswered cancels.</summary>
    public void Save(MassCancel mass)
    {
        if (mass.Unanswered > 0)
            database.Put(Table.MassCancels, mass.Number, Seal(mass));
        else
            database.Delete(Table.MassCancels, "number = $1", mass.Number);
    }

    public void AddName(long request, string clOrdId, long order) =>
        database.Insert(Table.Names, request, clOrdId, Seal(new Name(order)));

    /// <summary>Makes a request's ClOrdID the order's own, even if it was forgotten while the request waited.</summary>
    public void Rename(FixOrder order, long request, string clOrdId)
    {
        var name = new Name(order.Number);
        database.Rewrite(Table.Names, order.ClOrdId, Seal(name with { IsReplaced = true }));
        database.Put(Table.Names, request, clOrdId, Seal(name));
        order.ClOrdId = clOrdId;
    }

    public void Add(OrderRequest request) => database.Insert(Table.Requests, request.Number, Seal(request));

    public void Remove(OrderRequest request) => database.Delete(Table.Requests, "number = $1", request.Number);

    /// <summary>Numbers a request, and now and then forgets what is too old.</summary>
    public long NextRequest()
    {
        if (state.Requests % ((rememberedRequests / 10) + 1) == 0)
        {
            var old = state.Requests - rememberedRequests;
            Write();
            ForgetRecent();
            database.Delete(Table.Orders, "finished <= $1", old);
            var orderOfName = $"SELECT 1 FROM {database.RowsOf(Table.Orders)} name = names.name";
            database.Delete(Table.Names, $"number <= $1 AND NOT EXISTS ({orderOfName})", old);
        }
        return ++state.Requests;
    }

    private List<FixOrder> Search(string condition)
    {
        Write();
        return database.Read<FixOrder>(Table.Orders, condition);
    }

    private FixOrder? Load(string condition, long key) =>
        database.Read<FixOrder>(Table.Orders, condition, key) is [var order] ? Keep(order) : null;

    private FixOrder Keep(FixOrder order)
    {
        if (order.Id is { } id)
            recentById[id] = order;
        return recent[order.Number] = order;
    }

    private void ForgetRecent()
    {
        recent.Clear();
        recentById.Clear();
    }
}
