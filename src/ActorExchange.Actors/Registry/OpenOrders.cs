using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Registry;

/// <summary>
/// Each account's spent ids, and the routes of its orders that are not yet known to have finished. It gives each order
/// its slot in its book, so the book needs no index of its own.
/// </summary>
internal sealed class OpenOrders(RoutePages pages)
{
    private readonly StructList<FreeSlots> slots = new();
    private AccountIds?[] accounts = new AccountIds?[8];

    public long Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AccountIds Of(int account) =>
        (uint)account < (uint)accounts.Length && accounts[account] is { } ids ? ids : AddAccount(account);

    /// <summary>It walks the account's orders.</summary>
    public int CountOf(int account) => Of(account).Routes().Count();

    public Route Find(OrderKey key) => Of(key.Account).Find(key.Id);

    /// <summary>Opens an order whose id has just been spent, and returns its slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(AccountIds ids, ulong id, int neighbours, InstrumentNumber instrument, uint origin)
    {
        var slot = SlotsOf(instrument).Take();
        ids.Add(id, new Route(instrument, slot, origin), neighbours);
        Count++;
        return slot;
    }

    /// <summary>
    /// Forgets an order, if it is open. Its slot is free at once: the book has finished the order, or will have before
    /// it sees that slot again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route Remove(OrderKey key, uint? origin = null)
    {
        var route = Of(key.Account).Remove(key.Id, origin);
        if (route.Exists)
        {
            slots[route.Instrument.Value].Return(route.Slot);
            Count--;
        }
        return route;
    }

    /// <summary>The account's orders whose route passes a test, by rising id.</summary>
    public IEnumerable<(ulong Id, Route Route)> Where(int account, Func<Route, bool> test)
    {
        var (ids, routes) = Of(account).Routes().Where(order => test(order.Route)).Sorted();
        return ids.Zip(routes);
    }

    public void Save(ByteWriter writer, bool withFinished)
    {
        // A query can add an empty account, and queries are not journaled, so empty ones are left out.
        var used = accounts.Index().Where(account => account.Item?.Spent.Entries > 0).ToList();
        writer.Signed(used.Count);
        foreach (var (account, ids) in used)
        {
            writer.Signed(account);
            (withFinished ? ids!.Spent : SpentIds.Of(ids!.Routes().Select(order => order.Id))).Save(writer);
            IdList.Write(writer, ids.Routes().Select(order => (order.Id, order.Route.Stored)));
        }
    }

    /// <summary>Loads routes without slots. Each order then gets one from <see cref="Seat"/>.</summary>
    public void Load(ref ByteReader reader)
    {
        for (var left = reader.Count(); left > 0; left--)
        {
            var (ids, last, neighbours) = (Of(reader.Count()), 0UL, 0);
            ids.Spent.Load(ref reader);
            IdList.Read(ref reader, (id, stored) =>
            {
                (neighbours, last) = (id >> 6 == last >> 6 ? neighbours + 1 : 1, id);
                ids.Add(id, Route.FromStored(stored), neighbours);
                Count++;
            });
        }
    }

    public int Seat(OrderKey key, InstrumentNumber instrument)
    {
        if (Find(key) is not { Slot: Route.Unseated } route || route.Instrument != instrument)
            throw new InvalidDataException($"the snapshot has order {key.Id} in a book, but not among the open ids");
        var slot = SlotsOf(instrument).Take();
        Of(key.Account).Replace(key.Id, route with { Slot = slot });
        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref FreeSlots SlotsOf(InstrumentNumber instrument)
    {
        while (instrument.Value >= slots.Count)
            slots.Add() = new FreeSlots();
        return ref slots[instrument.Value];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private AccountIds AddAccount(int account)
    {
        if (account >= accounts.Length)
            Array.Resize(ref accounts, 2 * account);
        return accounts[account] = new AccountIds(pages);
    }

    /// <summary>One book's slots, from 1. The latest to be freed is used first, while it is in the cache.</summary>
    private struct FreeSlots()
    {
        private int[] free = [];
        private int count, highest;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Take() => count > 0 ? free[--count] : ++highest;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Return(int slot)
        {
            if (count == free.Length)
                Array.Resize(ref free, Math.Max(4, 2 * count));
            free[count++] = slot;
        }
    }
}
