using System.Runtime.CompilerServices;

namespace ActorExchange.Matching.Storage;

/// <summary>Structs in arrays, named by slot and reused latest first, while they are still in the cache.</summary>
/// <remarks>
/// The first chunk grows, so that a small pool is small and one hop away. Later chunks come whole, so that a large
/// pool leaves no large garbage. Taking a slot may move the first chunk: hold no reference across that.
/// </remarks>
internal struct Pool<T>()
    where T : unmanaged
{
    // A chunk of orders is just large enough that the collector never moves it.
    private const int ChunkBits = 11;
    private const int ChunkSize = 1 << ChunkBits;
    private const int CacheLineBytes = 64;

    // Two steps short of a whole chunk. With many books, what each outgrows is most of the garbage.
    private const int FastGrowthFrom = ChunkSize / 16;

    private T[] first = [];
    private T[][]? chunks;
    private int used;
    private int free;

    public readonly ref T this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int index = slot - 1;
            return ref (chunks is null ? first : chunks[index >> ChunkBits])[index & (ChunkSize - 1)];
        }
    }

    /// <summary>Gives a slot and its item, which holds whatever was last left in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Rent(out int slot)
    {
        if (free == Slot.None)
            free = AddUnused();
        slot = free;
        ref var item = ref this[slot];
        free = NextFree(ref item);
        return ref item;
    }

    /// <summary>The item of a slot that the caller has chosen. A pool's slots are all claimed, or all rented.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Claim(int slot)
    {
        while (slot > used)
            AddUnused();
        return ref this[slot];
    }

    /// <summary>Whether a slot has ever been in use.</summary>
    public readonly bool Has(int slot) => (uint)(slot - 1) < (uint)used;

    /// <summary>Takes back a slot and its item.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Return(int slot, ref T item)
    {
        NextFree(ref item) = free;
        free = slot;
    }

    // A free item's first four bytes link it to the next one, and in a new item are zero.
    private static ref int NextFree(ref T item) => ref Unsafe.As<T, int>(ref item);

    private int AddUnused()
    {
        if (used < ChunkSize)
        {
            if (used == first.Length)
                GrowFirst();
        }
        else if (used % ChunkSize == 0)
        {
            chunks ??= [first];
            if (used >> ChunkBits == chunks.Length)
                Array.Resize(ref chunks, 2 * chunks.Length);
            chunks[used >> ChunkBits] = GC.AllocateUninitializedArray<T>(ChunkSize);
        }

        this[checked(++used)] = default;
        return used;
    }

    // Not cleared, so that the part which is never used takes no memory.
    private void GrowFirst()
    {
        int size = used == 0 ? (Unsafe.SizeOf<T>() > CacheLineBytes ? 1 : 2) : used * (used < FastGrowthFrom ? 2 : 4);
        var larger = GC.AllocateUninitializedArray<T>(size);
        first.CopyTo(larger, 0);
        first = larger;
    }
}
