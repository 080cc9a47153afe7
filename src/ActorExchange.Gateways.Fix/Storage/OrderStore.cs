using ActorExchange.Gateways.Fix.Orders;
using static ActorExchange.Gateways.Fix.Storage.SessionFile;

namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>A ClOrdID that has been used.</summary>
/// <param name="Order">The number of the order that it named, or 0 if there was none.</param>
/// <param name="IsReplaced">Whether a later ClOrdID has taken its place in the chain.</param>
internal sealed record Name(long Order, bool IsReplaced = false);

/// <summary>A session's orders, their ClOrdIDs, and the requests that the exchange has yet to answer.</summary>
internal sealed class OrderStore(SessionFile file, Counters state, int rememberedRequests)
{
    private const int MaxRecent = 4096;

    // The orders that were last used. One often changes several times in a turn, and is written once.
    private readonly Dictionary<long, FixOrder> recent = [], recentById = [];

    // By an order's number: how many requests there had been when it finished, or null while it is open.
    private readonly Dictionary<long, long?> unwritten = [];

    public bool HasUnwritten => unwritten.Count > 0;

    public bool HasOpenOrders => Search("SELECT data FROM orders WHERE finished IS NULL LIMIT 1").Count > 0;

    /// <summary>Copies, which are only to be read.</summary>
    public List<FixOrder> OpenOrders() => Search("SELECT data FROM orders WHERE finished IS NULL ORDER BY number");

    public FixOrder? Find(long number) =>
        recent.GetValueOrDefault(number) ?? Load("SELECT data FROM orders WHERE number = $0", number);

    public FixOrder? FindById(ulong? id) => id is >= Counters.MinOrderId and <= long.MaxValue
        ? recentById.GetValueOrDefault((long)id) ?? Load("SELECT data FROM orders WHERE id = $0", (long)id)
        : null;

    public Name? FindName(string clOrdId) =>
        file.Read<Name>("SELECT data FROM names WHERE name = $0", clOrdId).SingleOrDefault();

    public List<OrderRequest> Requests() => file.Read<OrderRequest>("SELECT data FROM requests ORDER BY number");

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

        // At once, so that the file does not find it by the old id either.
        Write();
    }

    /// <summary>Puts the saved orders in the file's transaction.</summary>
    public void Write()
    {
        foreach (var (number, finished) in unwritten)
        {
            var order = recent[number];
            var (id, name) = (order.Id, order.ClOrdId);
            file.Change("REPLACE INTO orders VALUES ($0, $1, $2, $3, $4)", number, id, name, finished, Seal(order));
        }
        unwritten.Clear();
        if (recent.Count > MaxRecent)
            ForgetRecent();
    }

    public MassCancel FindMassCancel(long number) =>
        file.Read<MassCancel>("SELECT data FROM mass_cancels WHERE number = $0", number).Single();

    /// <summary>Keeps a mass cancel for as long as it has unanswered cancels.</summary>
    public void Save(MassCancel mass)
    {
        if (mass.Unanswered > 0)
            file.Change("REPLACE INTO mass_cancels VALUES ($0, $1)", mass.Number, Seal(mass));
        else
            file.Change("DELETE FROM mass_cancels WHERE number = $0", mass.Number);
    }

    public void AddName(long request, string clOrdId, long order) =>
        file.Change("INSERT INTO names VALUES ($0, $1, $2)", request, clOrdId, Seal(new Name(order)));

    /// <summary>Makes a request's ClOrdID the order's own, even if it was forgotten while the request waited.</summary>
    public void Rename(FixOrder order, long request, string clOrdId)
    {
        var name = new Name(order.Number);
        file.Change("UPDATE names SET data = $1 WHERE name = $0", order.ClOrdId, Seal(name with { IsReplaced = true }));
        file.Change("REPLACE INTO names VALUES ($0, $1, $2)", request, clOrdId, Seal(name));
        order.ClOrdId = clOrdId;
    }

    public void Add(OrderRequest request) =>
        file.Change("INSERT INTO requests VALUES ($0, $1)", request.Number, Seal(request));

    public void Remove(OrderRequest request) => file.Change("DELETE FROM requests WHERE number = $0", request.Number);

    /// <summary>Numbers a request, and now and then forgets what is too old.</summary>
    public long NextRequest()
    {
        if (state.Requests % ((rememberedRequests / 10) + 1) == 0)
        {
            var old = state.Requests - rememberedRequests;
            Write();
            ForgetRecent();
            file.Change("DELETE FROM orders WHERE finished <= $0", old);
            file.Change("DELETE FROM names WHERE number <= $0 AND name NOT IN (SELECT name FROM orders)", old);
        }
        return ++state.Requests;
    }

    private List<FixOrder> Search(string sql)
    {
        Write();
        return file.Read<FixOrder>(sql);
    }

    private FixOrder? Load(string sql, long key) => file.Read<FixOrder>(sql, key) is [var order] ? Keep(order) : null;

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
