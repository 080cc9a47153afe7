namespace ActorExchange.Matching.Storage;

/// <summary>A binary min-heap of slots that can remove any of them, so a cancel leaves nothing behind.</summary>
internal sealed class IndexedHeap<TKey>
    where TKey : struct, IComparable<TKey>
{
    // Positions count from 1: the children of n are 2n and 2n + 1, and a slot that is not in the heap is at 0.
    private Item[] items = new Item[4];
    private int[] positionOfSlot = new int[4];

    public int Count { get; private set; }

    public TKey FirstKey => items[1].Key;

    public void Add(int slot, TKey key)
    {
        if (++Count == items.Length)
            Array.Resize(ref items, Count * 2);
        if (slot >= positionOfSlot.Length)
            Array.Resize(ref positionOfSlot, slot * 2);
        Settle(new Item(key, slot), Count);
    }

    /// <summary>Removes a slot, if it is in the heap.</summary>
    public void Remove(int slot)
    {
        if (slot >= positionOfSlot.Length || positionOfSlot[slot] == 0)
            return;
        int gap = positionOfSlot[slot];
        positionOfSlot[slot] = 0;
        var last = items[Count--];
        if (gap <= Count)
            Settle(last, gap);
    }

    /// <summary>Moves a gap up or down to where an item belongs, and puts the item in it.</summary>
    private void Settle(Item item, int gap)
    {
        for (; gap > 1 && item.IsBefore(items[gap / 2]); gap /= 2)
            Put(items[gap / 2], gap);

        for (int child = gap * 2; child <= Count; gap = child, child *= 2)
        {
            if (child < Count && items[child + 1].IsBefore(items[child]))
                child++;
            if (!items[child].IsBefore(item))
                break;
            Put(items[child], gap);
        }

        Put(item, gap);
    }

    private void Put(Item item, int position)
    {
        items[position] = item;
        positionOfSlot[item.Slot] = position;
    }

    private readonly record struct Item(TKey Key, int Slot)
    {
        public bool IsBefore(in Item other) => Key.CompareTo(other.Key) < 0;
    }
}
