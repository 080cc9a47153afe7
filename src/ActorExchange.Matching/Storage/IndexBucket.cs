using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorExchange.Matching.Storage;

/// <summary>Four cells of the <see cref="OrderIndex"/>, searched at once, with no branch to guess.</summary>
/// <remarks>A set of cells is an integer with a bit for each. A cell without a slot is empty.</remarks>
internal struct IndexBucket
{
    public const int Cells = 4;

    // Always written whole: reading a vector just after writing a part of it stalls the processor.
    private Vector128<int> hashes;
    private Vector128<int> slots;

    public readonly bool IsFull => Empty == 0;

    public readonly uint Used => Empty ^ ((1 << Cells) - 1);

    private readonly uint Empty
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector128.IsZero(slots).ExtractMostSignificantBits();
    }

    public static int FirstOf(uint cells) => BitOperations.TrailingZeroCount(cells) & (Cells - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly uint WithHash(int hash) =>
        Vector128.Equals(hashes, Vector128.Create(hash)).ExtractMostSignificantBits() & ~Empty;

    public readonly int HashAt(int cell) => hashes[cell];

    public readonly int SlotAt(int cell) => slots[cell];

    /// <summary>Fills an empty cell, which the bucket must have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int hash, int slot)
    {
        var cell = Vector128.Equals(Vector128<int>.Indices, Vector128.Create(FirstOf(Empty)));
        hashes = Vector128.ConditionalSelect(cell, Vector128.Create(hash), hashes);
        slots |= cell & Vector128.Create(slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int slot) => slots = Vector128.AndNot(slots, Vector128.Equals(slots, Vector128.Create(slot)));
}
