using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Registry;

/// <summary>Each account's spent ids, and the routes of its orders that are not yet known to have finished.</summary>
internal sealed class OpenOrders
{
    private readonly StructList<AccountOrders> accounts = new();

    public long Count { get; private set; }

    public bool TrySpend(OrderKey key) => Of(key.Account).Spent.TrySpend(key.Id);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route Find(OrderKey key) => new(Of(key.Account).Routes[key.Id]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(OrderKey key, Route route)
    {
        Of(key.Account).Routes.Or(key.Id, route.Bits);
        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(OrderKey key)
    {
        if (Of(key.Account).Routes.Remove(key.Id) != 0)
            Count--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(OrderKey key) => Of(key.Account).Routes.Prefetch(key.Id);

    /// <summary>The account's orders whose route passes a test, by rising id.</summary>
    public IEnumerable<(OrderKey Key, Route Route)> Where(int account, Func<Route, bool> test)
    {
        var (ids, routes) = Of(account).Routes.Sorted(bits => test(new Route(bits)));
        return ids.Select((id, i) => (new OrderKey(account, id), new Route(routes[i])));
    }

    public void Save(ByteWriter writer)
    {
        // A query can add an empty account, and queries are not journaled, so empty ones are left out.
        var used = Enumerable.Range(0, accounts.Count).Where(account => accounts[account].Spent.Entries > 0).ToList();
        writer.Signed(used.Count);
        foreach (var account in used)
        {
            writer.Signed(account);
            accounts[account].Spent.Save(writer);
            accounts[account].Routes.Save(writer);
        }
    }

    public void Load(ref ByteReader reader)
    {
        for (var left = reader.Count(); left > 0; left--)
        {
            var (routes, spent) = Of(reader.Count());
            spent.Load(ref reader);
            routes.Load(ref reader);
            Count += routes.Count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref AccountOrders Of(int account)
    {
        if (account >= accounts.Count)
            AddUpTo(account);
        return ref accounts[account];
    }

    private void AddUpTo(int account)
    {
        while (account >= accounts.Count)
            accounts.Add() = new AccountOrders(new IdMap(), new SpentIds());
    }

    private readonly record struct AccountOrders(IdMap Routes, SpentIds Spent);
}
