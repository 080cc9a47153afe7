using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

// Putting orders in, resizing them and taking them out, with every total and index kept in step.
public sealed partial class OrderBook
{
    private Pool<OrderEntry> _orders = new();
    private Pool<OrderExtras> _extras = new();
    private OrderIndex _index = new();
    private BySide<PriceLadder> _ladders;

    // Hidden quantity and waiting stops included.
    private BySide<long> _openQuantity;

    // Null until the first mass cancel: a book that never sees one does not pay for them.
    private AccountLists? _accounts;

    // Lets an enumeration notice that the book changed under it.
    private int _version;

    private void Rest(in Order order, long open, long shown, long executions)
    {
        int slot = Store(order, open, open - shown, executions);
        var ladder = _ladders[order.Side];
        int place = ladder.FindOrAdd(Rank.Of(order.Side, order.Price.GetValueOrDefault()));
        _orders[slot].Place = place;
        ref var level = ref ladder[place];
        level.Append(slot, _orders);
        ChangeTotals(order.Side, ref level, shown, open - shown);
    }

    /// <summary>Records an open order, which the caller then gives its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Store(in Order order, long open, long hidden, long executions)
    {
        int slot = _orders.Rent();
        ref var entry = ref _orders[slot];
        (entry.Account, entry.Id) = order.Key;
        entry.Open = open;
        entry.Executions = executions;
        entry.Extras = order.Show is null && order.Until is null ? Slot.None : StoreExtras(order, hidden);
        entry.Side = order.Side;
        entry.SelfTradePrevention = order.SelfTradePrevention;
        entry.PostOnly = order.PostOnly;
        entry.IsWaiting = false;
        _index.Add(order.Key, slot);
        _accounts?.Add(order.Key.Account, slot);
        _openQuantity[order.Side] += open;
        _version++;
        return slot;
    }

    private int StoreExtras(in Order order, long hidden)
    {
        int extras = _extras.Rent();
        _extras[extras] = new OrderExtras { Hidden = hidden, Show = order.Show, Until = order.Until };
        if (order.Until is { } until)
            (_expiries ??= new()).Add(extras, new Expiry(until, order.Key));
        return extras;
    }

    /// <summary>Sets a resting order's quantities, and leaves it in its place.</summary>
    private void Resize(ref OrderEntry resting, long open, long shown)
    {
        long shownChange = shown - ShownOf(resting);
        long openChange = open - resting.Open;
        resting.Open = open;
        if (resting.Extras != Slot.None)
            _extras[resting.Extras].Hidden = open - shown;
        _openQuantity[resting.Side] += openChange;
        _version++;
        ChangeTotals(resting.Side, ref LevelOf(resting), shownChange, openChange - shownChange);
    }

    private void Take(OrderKey key) => TryTake(key, out _);

    /// <summary>Forgets an open order. The caller reports why.</summary>
    private bool TryTake(OrderKey key, out (Side Side, long? Price, long Open) taken)
    {
        int slot = _index.Remove(key, _orders);
        if (slot == Slot.None)
        {
            taken = default;
            return false;
        }

        ref var entry = ref _orders[slot];
        taken = (entry.Side, entry.IsWaiting ? LeaveStops(entry) : LeaveLevel(entry), entry.Open);
        if (entry.Extras != Slot.None)
        {
            _expiries?.Remove(entry.Extras);
            _extras.Return(entry.Extras);
        }

        _accounts?.Remove(key.Account, slot);
        _openQuantity[entry.Side] -= entry.Open;
        _version++;
        _orders.Return(slot);
        return true;
    }

    /// <returns>The price at which the order rested.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long LeaveLevel(in OrderEntry resting)
    {
        var ladder = _ladders[resting.Side];
        ref var level = ref ladder[resting.Place];
        long price = Rank.ToPrice(resting.Side, level.Rank);
        long hidden = HiddenOf(resting);
        level.Unlink(resting, _orders);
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
    private ref Level LevelOf(in OrderEntry resting) => ref _ladders[resting.Side][resting.Place];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long PriceOf(in OrderEntry resting) => Rank.ToPrice(resting.Side, LevelOf(resting).Rank);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long HiddenOf(in OrderEntry resting) => resting.Extras == Slot.None ? 0 : _extras[resting.Extras].Hidden;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ShownOf(in OrderEntry resting) => resting.Open - HiddenOf(resting);
}
