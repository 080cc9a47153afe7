using System.Runtime.CompilerServices;

namespace ActorExchange.Matching.Storage;

/// <summary>Finds an order's slot from its key: a hash table of buckets, probed in line, with no tombstones.</summary>
/// <remarks>A cell holds a hash and a slot. The key is read from the order, and only when the hashes agree.</remarks>
internal struct OrderIndex(ulong seed)
{
    // A table that fits in the cache is kept sparse, which makes probes short. A large one is kept full, for memory.
    private const int SparseUpToCells = 1 << 16;

    // Ids that differ only in these low bits are siblings, and have all but those bits of their hashes in common.
    private const int SiblingBits = 3;
    private const int SiblingMask = (1 << SiblingBits) - 1;

    // Random, so that no client can choose ids that collide. Nothing may depend on the order of the cells.
    private static readonly ulong ProcessSeed = (ulong)Random.Shared.NextInt64() * 2 + 1;

    private IndexBucket[] buckets = new IndexBucket[2];
    private int growAt = 4;

    // A small table scatters siblings. A large one puts them side by side, so that rising ids share cache misses.
    private int siblingStride = 0x9E37;

    public OrderIndex()
        : this(ProcessSeed)
    {
    }

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Find(OrderKey key, in Pool<OrderEntry> orders) => Probe(key, orders, out _);

    /// <summary>Adds a key that is not in the index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(OrderKey key, int slot)
    {
        if (Count++ == growAt)
            Grow();
        Place(Hash(key), slot);
    }

    /// <summary>Removes a key, and gives the slot that it had, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Remove(OrderKey key, in Pool<OrderEntry> orders)
    {
        int slot = Probe(key, orders, out int at);
        if (slot == Slot.None)
            return slot;

        ref var bucket = ref buckets[at];
        bool wasFull = bucket.IsFull;
        bucket.Remove(slot);
        if (wasFull)
            CloseGap(at);
        Count--;
        return slot;
    }

    /// <summary>Lets a sweep of a deep book wait for several cells at once, not for each in turn.</summary>
    public readonly void PrefetchAhead(PriceLadder ladder, long quantity, int count, in Pool<OrderEntry> orders)
    {
        int level = ladder.Best;
        int slot = ladder[level].First;
        for (; count > 0 && quantity > 0; count--)
        {
            ref var order = ref orders[slot];
            Cache.Prefetch(ref buckets[Home(Hash(order.Key))]);
            quantity -= order.Open;
            if ((slot = order.Behind) != Slot.None)
                continue;
            if ((level = ladder.After(level)) == Slot.None)
                return;
            slot = ladder[level].First;
        }
    }

    /// <summary>Looks from the key's home to the first bucket that is not full, and gives its slot, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Probe(OrderKey key, in Pool<OrderEntry> orders, out int at)
    {
        int hash = Hash(key);
        for (at = Home(hash); ; at = Wrap(at + 1))
        {
            ref var bucket = ref buckets[at];
            for (uint cells = bucket.WithHash(hash); cells != 0; cells &= cells - 1)
            {
                int slot = bucket.SlotAt(IndexBucket.FirstOf(cells));
                if (orders[slot].Is(key))
                    return slot;
            }

            if (!bucket.IsFull)
                return Slot.None;
        }
    }

    /// <summary>Moves back any key that had overflowed past a bucket which now has room.</summary>
    private readonly void CloseGap(int gap)
    {
        int at = gap;
        for (bool wasFull = true; wasFull;)
        {
            ref var bucket = ref buckets[at = Wrap(at + 1)];
            wasFull = bucket.IsFull;
            for (uint cells = bucket.Used; cells != 0; cells &= cells - 1)
            {
                int cell = IndexBucket.FirstOf(cells);
                if (Wrap(at - Home(bucket.HashAt(cell))) < Wrap(at - gap))
                    continue;
                buckets[gap].Add(bucket.HashAt(cell), bucket.SlotAt(cell));
                bucket.Remove(bucket.SlotAt(cell));
                gap = at;
                break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Hash(OrderKey key)
    {
        ulong mixed = ((key.Id >> SiblingBits) + (uint)key.Account * seed) * seed;
        int hash = (int)((mixed ^ (mixed >> 32)) * 0x9E3779B97F4A7C15 >> 32);
        return hash << SiblingBits | (int)(key.Id & SiblingMask);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Home(int hash) =>
        Wrap((int)((uint)((hash >>> SiblingBits) + (hash & SiblingMask) * siblingStride) / IndexBucket.Cells));

    private readonly int Wrap(int at) => at & (buckets.Length - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Place(int hash, int slot)
    {
        int at = Home(hash);
        while (buckets[at].IsFull)
            at = Wrap(at + 1);
        buckets[at].Add(hash, slot);
    }

    private void Grow()
    {
        var old = buckets;
        buckets = new IndexBucket[old.Length * 2];
        int capacity = checked(buckets.Length * IndexBucket.Cells);
        bool isLarge = capacity > SparseUpToCells;
        growAt = capacity / 8 * (isLarge ? 5 : 3);
        siblingStride = isLarge ? 1 : siblingStride;
        foreach (ref var bucket in old.AsSpan())
        {
            for (uint cells = bucket.Used; cells != 0; cells &= cells - 1)
                Place(bucket.HashAt(IndexBucket.FirstOf(cells)), bucket.SlotAt(IndexBucket.FirstOf(cells)));
        }
    }
}
