using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ActorExchange.Matching.Storage;

/// <summary>Finds an open order's slot from its key: a hash table with linear probing and no tombstones.</summary>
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

    private Cell[] cells = new Cell[8];
    private int growAt = 4;

    // A small table scatters siblings. A large one puts them side by side, so that rising ids share cache misses.
    private int siblingStride = 0x9E37;

    public OrderIndex()
        : this(ProcessSeed)
    {
    }

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Find(OrderKey key, in Pool<OrderEntry> orders) => cells[Probe(key, orders)].Slot;

    /// <summary>Adds a key that is not in the index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(OrderKey key, int slot)
    {
        if (Count++ == growAt)
            Grow();
        Place(new Cell(Hash(key), slot));
    }

    /// <summary>Removes a key, and gives the slot that it had, if any.</summary>
    public int Remove(OrderKey key, in Pool<OrderEntry> orders)
    {
        var cells = this.cells;
        int gap = Probe(key, orders);
        int slot = cells[gap].Slot;
        if (slot == Slot.None)
            return slot;

        // Each later cell of the run moves back into the gap, unless that would put it before its home.
        int mask = cells.Length - 1;
        for (int at = (gap + 1) & mask; cells[at].Slot != Slot.None; at = (at + 1) & mask)
        {
            if (((at - Home(cells[at].Hash)) & mask) >= ((at - gap) & mask))
            {
                cells[gap] = cells[at];
                gap = at;
            }
        }

        cells[gap] = default;
        Count--;
        return slot;
    }

    public readonly unsafe void Prefetch(OrderKey key)
    {
        // The array is not pinned: if it moves, the hint is wasted and no harm is done.
        if (Sse.IsSupported)
            Sse.Prefetch0(Unsafe.AsPointer(ref cells[Home(Hash(key)) & (cells.Length - 1)]));
    }

    /// <summary>The key's cell, or the empty cell that ends its run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Probe(OrderKey key, in Pool<OrderEntry> orders)
    {
        var cells = this.cells;
        int hash = Hash(key);
        int mask = cells.Length - 1;
        for (int at = Home(hash) & mask; ; at = (at + 1) & mask)
        {
            var cell = cells[at];
            if (cell.Slot == Slot.None || (cell.Hash == hash && orders[cell.Slot].Is(key)))
                return at;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Hash(OrderKey key)
    {
        ulong mixed = ((key.Id >> SiblingBits) + (uint)key.Account * seed) * seed;
        int hash = (int)((mixed ^ (mixed >> 32)) * 0x9E3779B97F4A7C15 >> 32);
        return hash << SiblingBits | (int)(key.Id & SiblingMask);
    }

    /// <summary>Where a hash's run starts, before masking.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Home(int hash) => (hash >>> SiblingBits) + (hash & SiblingMask) * siblingStride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Place(Cell cell)
    {
        var cells = this.cells;
        int mask = cells.Length - 1;
        int at = Home(cell.Hash) & mask;
        while (cells[at].Slot != Slot.None)
            at = (at + 1) & mask;
        cells[at] = cell;
    }

    private void Grow()
    {
        var old = cells;
        cells = new Cell[checked(old.Length * 2)];
        bool isLarge = cells.Length > SparseUpToCells;
        growAt = cells.Length / 8 * (isLarge ? 5 : 3);
        siblingStride = isLarge ? 1 : siblingStride;
        foreach (var cell in old)
        {
            if (cell.Slot != Slot.None)
                Place(cell);
        }
    }

    private readonly record struct Cell(int Hash, int Slot);
}
