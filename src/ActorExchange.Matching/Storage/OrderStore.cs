using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ActorExchange.Matching.Storage;

/// <summary>Puts orders in, resizes them and takes them out, with every total and index kept in step.</summary>
internal sealed class OrderStore
{
    // Below this many orders the index stays in the cache, and reading ahead would only cost time.
    private const int ReadAheadFromOrders = 4096, ReadAheadOrders = 16;

    private readonly bool isIndexed;
    private Pool<OrderEntry> entries = new();
    private BySide<PriceLadder> ladders;
    private BySide<long> openQuantity;
    private OrderIndex index;

    // Each is null until it is first needed, so that a book pays only for what it uses.
    private AccountLists? accounts;
    private ExtrasStore? extras;

    /// <param name="isIndexed">Whether it chooses slots and finds them by key. Otherwise the caller does both.</param>
    public OrderStore(bool isIndexed)
    {
        (this.isIndexed, index) = (isIndexed, isIndexed ? new OrderIndex() : default);
        (ladders[Side.Buy], ladders[Side.Sell]) = (new PriceLadder(), new PriceLadder());
    }

    public IDepthListener? DepthListener { get; set; }

    public StopBook? Stops { get; private set; }

    public MarketOrders? AtMarket { get; private set; }

    public int Count { get; private set; }

    /// <summary>Lets an enumeration notice that the book changed under it.</summary>
    public int Version { get; private set; }

    public ref readonly Pool<OrderEntry> Entries => ref entries;

    public ref OrderEntry this[int slot] { [MethodImpl(AggressiveInlining)] get => ref entries[slot]; }

    [MethodImpl(AggressiveInlining)]
    public bool IsOpen(int slot) => entries.Has(slot) && entries[slot].Open != 0;

    [MethodImpl(AggressiveInlining)]
    public int Find(OrderKey key) => isIndexed ? index.Find(key, entries) : Slot.None;

    [MethodImpl(AggressiveInlining)]
    public PriceLadder LadderOf(Side side) => ladders[side];

    /// <summary>Hidden quantity and waiting stops included.</summary>
    [MethodImpl(AggressiveInlining)]
    public long OpenQuantityOf(Side side) => openQuantity[side];

    [MethodImpl(AggressiveInlining)]
    public long PriceOf(in OrderEntry resting) => Rank.ToPrice(resting.Side, LevelOf(resting).Rank);

    [MethodImpl(AggressiveInlining)]
    public long HiddenOf(in OrderEntry resting) => resting.Extras == Slot.None ? 0 : extras![resting.Extras].Hidden;

    [MethodImpl(AggressiveInlining)]
    public long ShownOf(in OrderEntry resting) => resting.Open - HiddenOf(resting);

    /// <summary>An order with a resting order's key, side and options.</summary>
    [MethodImpl(AggressiveInlining)]
    public Order AsOrder(in OrderEntry resting, long? price, long quantity) =>
        new(resting.Key, resting.Side, price, quantity)
        {
            Flags = resting.Flags,
            SelfTradePrevention = resting.SelfTradePrevention,
            Show = resting.Extras == Slot.None ? null : extras![resting.Extras].Show,
            Until = resting.Extras == Slot.None ? null : extras![resting.Extras].Until,
        };

    public int FirstToExpireBy(long time) => extras?.FirstToExpireBy(time) ?? Slot.None;

    /// <summary>Bids and asks in order of priority, then a call's market orders and the stops, by entry.</summary>
    public IEnumerable<int> Slots() => ladders[Side.Buy].Slots(entries)
        .Concat(ladders[Side.Sell].Slots(entries))
        .Concat(AtMarket?.Slots(entries) ?? [])
        .Concat(Stops?.InOrderOfEntry(entries) ?? []);

    /// <summary>An account's orders by rising id. The first call reads the whole book.</summary>
    public ReadOnlySpan<int> SlotsOf(int account)
    {
        if (accounts is null && Count > 0)
        {
            accounts = new AccountLists();
            foreach (int slot in Slots())
                accounts.Add(entries[slot].Account, slot);
        }

        return accounts is null ? [] : accounts.SlotsOf(account, entries);
    }

    [MethodImpl(AggressiveInlining)]
    public void AddResting(in Order order, int slot, long open, long shown, long executions)
    {
        var ladder = ladders[order.Side];
        int place = ladder.FindOrAdd(Rank.Of(order.Side, order.Price.GetValueOrDefault()));
        ref var entry = ref Add(order, ref slot, open, open - shown, executions);
        entry.Place = place;
        ref var level = ref ladder[place];
        level.Join(slot, ref entry, entries);
        ChangeTotals(entry, ref level, shown, shown, open - shown);
    }

    public void AddAtMarket(in Order order, int slot)
    {
        Add(order, ref slot, order.Quantity, hidden: 0, executions: 0).Place = Slot.None;
        (AtMarket ??= new MarketOrders()).Add(slot, entries);
    }

    /// <returns>Its slot.</returns>
    public int AddStop(in Order order, int slot, long? trailed)
    {
        Add(order, ref slot, order.Quantity, hidden: 0, executions: 0).IsWaiting = true;
        (Stops ??= new StopBook()).Add(slot, order, trailed, entries);
        return slot;
    }

    /// <summary>Sets a resting order's quantities, and leaves it in its place.</summary>
    public void Resize(ref OrderEntry resting, long open, long shown)
    {
        long shownChange = shown - ShownOf(resting);
        long openChange = open - resting.Open;
        resting.Open = open;
        if (resting.Extras != Slot.None)
            extras![resting.Extras].Hidden = open - shown;
        openQuantity[resting.Side] += openChange;
        Version++;
        ChangeTotals(resting, ref LevelOf(resting), shown, shownChange, openChange - shownChange);
    }

    /// <summary>Lowers the quantity of a waiting stop or of a market order, and leaves it in its place.</summary>
    public void Reduce(ref OrderEntry order, long open)
    {
        if (order.IsWaiting)
            Stops!.Resize(order, open);
        else
            AtMarket!.QuantityOf(order.Side) -= order.Open - open;
        openQuantity[order.Side] -= order.Open - open;
        order.Open = open;
        Version++;
    }

    /// <summary>Gives an iceberg a new slice, and sends it to the back of its level.</summary>
    public void Refill(int slot, long open)
    {
        ref var iceberg = ref entries[slot];
        ref var level = ref LevelOf(iceberg);
        (DepthListener as IQueueListener)?.Shows(iceberg.Key, iceberg.Side, PriceOf(iceberg), quantity: 0);
        level.Unlink(iceberg, entries);
        level.Join(slot, ref iceberg, entries);
        Resize(ref iceberg, open, Math.Min(open, extras![iceberg.Extras].Show.GetValueOrDefault()));
    }

    /// <summary>Forgets an open order, and gives its limit. The caller reports why.</summary>
    public long? Take(int slot)
    {
        ref var entry = ref entries[slot];
        if (isIndexed)
            index.Remove(entry.Key, entries);
        Count--;
        long? price = entry.IsWaiting || entry.IsAtMarket ? LeaveStopsOrCall(slot) : LeaveLevel(slot, entry);
        if (entry.Extras != Slot.None)
            extras!.Remove(entry.Extras);

        accounts?.Remove(entry.Account, slot);
        openQuantity[entry.Side] -= entry.Open;
        entry.Open = 0;
        Version++;
        if (isIndexed)
            entries.Return(slot, ref entry);
        return price;
    }

    [MethodImpl(AggressiveInlining)]
    public void Prefetch(int slot)
    {
        if (entries.Has(slot))
            Cache.Prefetch(ref entries[slot]);
    }

    [MethodImpl(AggressiveInlining)]
    public void PrefetchSweep(PriceLadder ladder, long quantity)
    {
        // Each fill takes one from the count, so this fires as the orders last read ahead run out.
        if (isIndexed && Count % ReadAheadOrders == 0 && Count >= ReadAheadFromOrders)
            index.PrefetchAhead(ladder, quantity, ReadAheadOrders, entries);
    }

    /// <summary>Records an open order, which the caller then gives its place.</summary>
    [MethodImpl(AggressiveInlining)]
    private ref OrderEntry Add(in Order order, scoped ref int slot, long open, long hidden, long executions)
    {
        ref var entry = ref isIndexed ? ref entries.Rent(out slot) : ref entries.Claim(slot);
        (entry.Account, entry.Id) = order.Key;
        (entry.Open, entry.Executions) = (open, executions);
        bool isPlain = order.Show is null && order.Until is null && !order.Hidden;
        entry.Extras = isPlain ? Slot.None : (extras ??= new()).Add(order, slot, hidden);
        (entry.Side, entry.SelfTradePrevention, entry.Flags) = (order.Side, order.SelfTradePrevention, order.Flags);
        entry.IsWaiting = false;
        if (isIndexed)
            index.Add(order.Key, slot);
        accounts?.Add(order.Key.Account, slot);
        openQuantity[order.Side] += open;
        Count++;
        Version++;
        return ref entry;
    }

    /// <returns>The order's limit price.</returns>
    private long? LeaveStopsOrCall(int slot)
    {
        if (entries[slot].IsWaiting)
            return Stops!.Remove(slot, entries);
        AtMarket!.Remove(entries[slot], entries);
        return null;
    }

    /// <returns>The price at which the order rested.</returns>
    [MethodImpl(AggressiveInlining)]
    private long LeaveLevel(int slot, in OrderEntry resting)
    {
        var ladder = ladders[resting.Side];
        ref var level = ref ladder[resting.Place];
        long price = Rank.ToPrice(resting.Side, level.Rank);
        long hidden = HiddenOf(resting);
        level.Leave(slot, resting, entries);
        ChangeTotals(resting, ref level, shown: 0, hidden - resting.Open, -hidden);
        if (level.First == Slot.None)
            ladder.Remove(resting.Place);
        return price;
    }

    [MethodImpl(AggressiveInlining)]
    private void ChangeTotals(in OrderEntry resting, ref Level level, long shown, long shownChange, long hiddenChange)
    {
        level.Shown += shownChange;
        level.Hidden += hiddenChange;
        if (DepthListener is not null)
            Announce(resting, level, shown, shownChange);
    }

    [MethodImpl(NoInlining)]
    private void Announce(in OrderEntry resting, in Level level, long shown, long shownChange)
    {
        long price = Rank.ToPrice(resting.Side, level.Rank);
        (DepthListener as IQueueListener)?.Shows(resting.Key, resting.Side, price, shown);

        // Even a call that repeated the shown total would give away that something hidden had changed.
        if (shownChange != 0)
            DepthListener!.LevelChanged(resting.Side, price, level.Shown);
    }

    [MethodImpl(AggressiveInlining)]
    private ref Level LevelOf(in OrderEntry resting) => ref ladders[resting.Side][resting.Place];
}
