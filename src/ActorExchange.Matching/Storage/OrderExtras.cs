namespace ActorExchange.Matching.Storage;

/// <summary>What only icebergs, hidden orders and expiring orders need.</summary>
internal struct OrderExtras
{
    public long Hidden;
    public long? Show;
    public long? Until;
}

/// <summary>A book's <see cref="OrderExtras"/>, and the order in which they expire.</summary>
internal sealed class ExtrasStore
{
    private Pool<OrderExtras> extras = new();
    private IndexedHeap<Expiry>? expiries;

    public ref OrderExtras this[int place] => ref extras[place];

    public int FirstToExpireBy(long time) =>
        expiries is { Count: > 0 } && expiries.FirstKey.Until <= time ? expiries.FirstKey.Slot : Slot.None;

    /// <returns>Their place.</returns>
    public int Add(in Order order, int slot, long hidden)
    {
        extras.Rent(out int place) = new OrderExtras { Hidden = hidden, Show = order.Show, Until = order.Until };
        if (order.Until is { } until)
            (expiries ??= new()).Add(place, new Expiry(until, order.Key, slot));
        return place;
    }

    public void Remove(int place)
    {
        expiries?.Remove(place);
        extras.Return(place, ref extras[place]);
    }
}
