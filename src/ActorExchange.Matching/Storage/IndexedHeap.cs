namespace ActorExchange.Matching.Storage;

/// <summary>A binary min-heap of slots that can remove any of them, so a cancel leaves nothing behind.</summary>
internal sealed class IndexedHeap<TKey>
    where TKey : struct, IComparable<TKey>
{
    // Positions count from 1: the children of n are 2n and 2n + 1, and a slot that is not in the heap is at 0.
    private Item[] _items = new Item[4];
    private int[] _positionOfSlot = new int[4];

    public int Count { get; private set; }

    public TKey FirstKey => _items[1].Key;

    public void Add(int slot, TKey key)
    {
        if (++Count == _items.Length)
            Array.Resize(ref _items, Count * 2);
        if (slot >= _positionOfSlot.Length)
            Array.Resize(ref _positionOfSlot, slot * 2);
        Settle(new Item(key, slot), Count);
    }

    /// <summary>Removes a slot, if it is in the heap.</summary>
    public void Remove(int slot)
    {
        if (slot >= _positionOfSlot.Length || _positionOfSlot[slot] == 0)
            return;
        int gap = _positionOfSlot[slot];
        _positionOfSlot[slot] = 0;
        var last = _items[Count--];
        if (gap <= Count)
            Settle(last, gap);
    }

    /// <summary>Moves a gap up or down to where an item belongs, and puts the item in it.</summary>
    private void Settle(Item item, int gap)
    {
        for (; gap > 1 && item.IsBefore(_items[gap / 2]); gap /= 2)
            Put(_items[gap / 2], gap);

        for (int child = gap * 2; child <= Count; gap = child, child *= 2)
        {
            if (child < Count && _items[child + 1].IsBefore(_items[child]))
                child++;
            if (!_items[child].IsBefore(item))
                break;
            Put(_items[child], gap);
        }

        Put(item, gap);
    }

    private void Put(Item item, int position)
    {
        _items[position] = item;
        _positionOfSlot[item.Slot] = position;
    }

    private readonly record struct Item(TKey Key, int Slot)
    {
        public bool IsBefore(in Item other) => Key.CompareTo(other.Key) < 0;
    }
}
