using System.Runtime.CompilerServices;

namespace ActorExchange.Matching.Storage;

/// <summary>Structs in arrays, named by slot and reused latest first, while they are still in the cache.</summary>
/// <remarks>
/// The first chunk doubles, so that a small pool is small and one hop away. Later chunks come whole, so that a large
/// pool leaves no large garbage. <see cref="Rent"/> may move the first chunk: hold no reference across it.
/// </remarks>
internal struct Pool<T>()
    where T : unmanaged
{
    private const int ChunkBits = 17;
    private const int ChunkSize = 1 << ChunkBits;
    private const int CacheLineBytes = 64;

    private T[] _first = [];
    private T[][]? _chunks;
    private int _used;
    private int _free;

    public readonly ref T this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var first = _first;
            int index = slot - 1;
            if ((uint)index < (uint)first.Length)
                return ref first[index];
            return ref _chunks![index >> ChunkBits][index & (ChunkSize - 1)];
        }
    }

    /// <summary>Gives a slot, whose item holds whatever was last left in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Rent()
    {
        int slot = _free;
        if (slot == Slot.None)
            return RentUnused();
        _free = NextFree(slot);
        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Return(int slot)
    {
        NextFree(slot) = _free;
        _free = slot;
    }

    // A free item's first four bytes link it to the next one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref int NextFree(int slot) => ref Unsafe.As<T, int>(ref this[slot]);

    private int RentUnused()
    {
        if (_used < ChunkSize)
        {
            if (_used == _first.Length)
                Array.Resize(ref _first, Math.Max(Unsafe.SizeOf<T>() > CacheLineBytes ? 1 : 2, _used * 2));
        }
        else if (_used % ChunkSize == 0)
        {
            _chunks ??= [_first];
            Array.Resize(ref _chunks, _chunks.Length + 1);
            _chunks[^1] = new T[ChunkSize];
        }

        return checked(++_used);
    }
}
