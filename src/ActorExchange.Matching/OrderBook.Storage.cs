using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

// Putting orders in, resizing them and taking them out, with every total and index kept in step.
public sealed partial class OrderBook
{
    private Pool<OrderEntry> orders = new();
    private Pool<OrderExtras> extras = new();
    private OrderIndex index = new();
    private BySide<PriceLadder> ladders;

    // Hidden quantity and waiting stops included.
    private BySide<long> openQuantity;

    // Null until the first mass cancel: a book that never sees one does not pay for them.
    private AccountLists? accounts;

    // Lets an enumeration notice that the book changed under it.
    private int version;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rest(in Order order, long open, long shown, long executions)
    {
        var ladder = ladders[order.Side];
        int place = ladder.FindOrAdd(Rank.Of(order.Side, order.Price.GetValueOrDefault()));
        ref var entry = ref Store(order, open, open - shown, executions, out int slot);
        entry.Place = place;
        ref var level = ref ladder[place];
        level.Append(slot, ref entry, orders);
        ChangeTotals(order.Side, ref level, shown, open - shown);
    }

    /// <summary>Records an open order, which the caller then gives its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref OrderEntry Store(in Order order, long open, long hidden, long executions, out int slot)
    {
        ref var entry = ref orders.Rent(out slot);
        (entry.Account, entry.Id) = order.Key;
        entry.Open = open;
        entry.Executions = executions;
        entry.Extras = order.Show is null && order.Until is null ? Slot.None : StoreExtras(order, hidden);
        entry.Side = order.Side;
        entry.SelfTradePrevention = order.SelfTradePrevention;
        entry.PostOnly = order.PostOnly;
        entry.IsWaiting = false;
        index.Add(order.Key, slot);
        accounts?.Add(order.Key.Account, slot);
        openQuantity[order.Side] += open;
        version++;
        return ref entry;
    }

    private int StoreExtras(in Order order, long hidden)
    {
        this.extras.Rent(out int slot) = new OrderExtras { Hidden = hidden, Show = order.Show, Until = order.Until };
        if (order.Until is { } until)
            (expiries ??= new()).Add(slot, new Expiry(until, order.Key));
        return slot;
    }

    /// <summary>Sets a resting order's quantities, and leaves it in its place.</summary>
    private void Resize(ref OrderEntry resting, long open, long shown)
    {
        long shownChange = shown - ShownOf(resting);
        long openChange = open - resting.Open;
        resting.Open = open;
        if (resting.Extras != Slot.None)
            extras[resting.Extras].Hidden = open - shown;
        openQuantity[resting.Side] += openChange;
        version++;
        ChangeTotals(resting.Side, ref LevelOf(resting), shownChange, openChange - shownChange);
    }

    private void Take(OrderKey key) => TryTake(key, out _);

    /// <summary>Forgets an open order. The caller reports why.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryTake(OrderKey key, out (Side Side, long? Price, long Open) taken)
    {
        int slot = index.Remove(key, orders);
        if (slot == Slot.None)
        {
            taken = default;
            return false;
        }

        ref var entry = ref orders[slot];
        taken = (entry.Side, entry.IsWaiting ? LeaveStops(entry) : LeaveLevel(entry), entry.Open);
        if (entry.Extras != Slot.None)
        {
            expiries?.Remove(entry.Extras);
            extras.Return(entry.Extras, ref extras[entry.Extras]);
        }

        accounts?.Remove(key.Account, slot);
        openQuantity[entry.Side] -= entry.Open;
        version++;
        orders.Return(slot, ref entry);
        return true;
    }

    /// <returns>The price at which the order rested.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long LeaveLevel(in OrderEntry resting)
    {
        var ladder = ladders[resting.Side];
        ref var level = ref ladder[resting.Place];
        long price = Rank.ToPrice(resting.Side, level.Rank);
        long hidden = HiddenOf(resting);
        level.Unlink(resting, orders);
        ChangeTotals(resting.Side, ref level, hidden - resting.Open, -hidden);
        if (level.First == Slot.None)
            ladder.Remove(resting.Place);
        return price;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ChangeTotals(Side side, ref Level level, long shownChange, long hiddenChange)
    {
        level.Shown += shownChange;
        level.Hidden += hiddenChange;

        // Even a call that repeated the shown total would give away that something hidden had changed.
        if (DepthListener is { } depth && shownChange != 0)
            depth.LevelChanged(side, Rank.ToPrice(side, level.Rank), level.Shown);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Level LevelOf(in OrderEntry resting) => ref ladders[resting.Side][resting.Place];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long PriceOf(in OrderEntry resting) => Rank.ToPrice(resting.Side, LevelOf(resting).Rank);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long HiddenOf(in OrderEntry resting) => resting.Extras == Slot.None ? 0 : extras[resting.Extras].Hidden;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ShownOf(in OrderEntry resting) => resting.Open - HiddenOf(resting);
}
