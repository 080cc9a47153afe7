using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ActorExchange.Matching.Storage;

/// <summary>Finds an open order's slot from its key: a hash table with linear probing and no tombstones.</summary>
/// <remarks>A cell holds a hash and a slot. The key is read from the order, and only when the hashes agree.</remarks>
internal struct OrderIndex(ulong seed)
{
    // A table that fits in the cache is kept sparse, which makes probes short. A large one is kept full, for memory.
    private const int SparseUpToCells = 1 << 16;

    // Random, so that no client can choose ids that collide. Nothing may depend on the order of the cells.
    private static readonly ulong ProcessSeed = (ulong)Random.Shared.NextInt64() * 2 + 1;

    private Cell[] _cells = new Cell[8];
    private int _growAt = 4;

    public OrderIndex()
        : this(ProcessSeed)
    {
    }

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Find(OrderKey key, in Pool<OrderEntry> orders) => _cells[Probe(key, orders)].Slot;

    /// <summary>Adds a key that is not in the index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(OrderKey key, int slot)
    {
        if (Count++ == _growAt)
            Grow();
        Place(_cells, new Cell(Hash(key), slot));
    }

    /// <summary>Removes a key, and gives the slot that it had, if any.</summary>
    public int Remove(OrderKey key, in Pool<OrderEntry> orders)
    {
        var cells = _cells;
        int gap = Probe(key, orders);
        int slot = cells[gap].Slot;
        if (slot == Slot.None)
            return slot;

        // Each later cell of the run moves back into the gap, unless that would put it before its home.
        int mask = cells.Length - 1;
        for (int at = (gap + 1) & mask; cells[at].Slot != Slot.None; at = (at + 1) & mask)
        {
            if (((at - cells[at].Hash) & mask) >= ((at - gap) & mask))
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
            Sse.Prefetch0(Unsafe.AsPointer(ref _cells[Hash(key) & (_cells.Length - 1)]));
    }

    /// <summary>The key's cell, or the empty cell that ends its run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Probe(OrderKey key, in Pool<OrderEntry> orders)
    {
        var cells = _cells;
        int hash = Hash(key);
        int mask = cells.Length - 1;
        for (int at = hash & mask; ; at = (at + 1) & mask)
        {
            var cell = cells[at];
            if (cell.Slot == Slot.None || (cell.Hash == hash && orders[cell.Slot].Is(key)))
                return at;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Hash(OrderKey key)
    {
        ulong mixed = (key.Id + (uint)key.Account * seed) * seed;
        return (int)((mixed ^ (mixed >> 32)) * 0x9E3779B97F4A7C15 >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Place(Cell[] cells, Cell cell)
    {
        int mask = cells.Length - 1;
        int at = cell.Hash & mask;
        while (cells[at].Slot != Slot.None)
            at = (at + 1) & mask;
        cells[at] = cell;
    }

    private void Grow()
    {
        var cells = new Cell[checked(_cells.Length * 2)];
        foreach (var cell in _cells)
        {
            if (cell.Slot != Slot.None)
                Place(cells, cell);
        }

        _cells = cells;
        _growAt = cells.Length / 8 * (cells.Length <= SparseUpToCells ? 3 : 5);
    }

    private readonly record struct Cell(int Hash, int Slot);
}
