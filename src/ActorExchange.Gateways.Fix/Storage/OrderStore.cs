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
    public bool HasOpenOrders =>
        file.Read<FixOrder>("SELECT data FROM orders WHERE finished IS NULL LIMIT 1").Count > 0;

    public List<FixOrder> OpenOrders() =>
        file.Read<FixOrder>("SELECT data FROM orders WHERE finished IS NULL ORDER BY number");

    public FixOrder? Find(long number) =>
        file.Read<FixOrder>("SELECT data FROM orders WHERE number = $0", number).SingleOrDefault();

    public FixOrder? FindById(ulong? id) => id is >= Counters.MinOrderId and <= long.MaxValue
        ? file.Read<FixOrder>("SELECT data FROM orders WHERE id = $0", (long)id).SingleOrDefault()
        : null;

    public Name? FindName(string clOrdId) =>
        file.Read<Name>("SELECT data FROM names WHERE name = $0", clOrdId).SingleOrDefault();

    public List<OrderRequest> Requests() => file.Read<OrderRequest>("SELECT data FROM requests ORDER BY number");

    public void Save(FixOrder order) => file.Change(
        "REPLACE INTO orders VALUES ($0, $1, $2, $3, $4)",
        order.Number,
        order.Id,
        order.ClOrdId,
        order.IsFinished ? state.Requests : null,
        Seal(order));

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
            file.Change("DELETE FROM orders WHERE finished <= $0", old);
            file.Change("DELETE FROM names WHERE number <= $0 AND name NOT IN (SELECT name FROM orders)", old);
        }
        return ++state.Requests;
    }
}
