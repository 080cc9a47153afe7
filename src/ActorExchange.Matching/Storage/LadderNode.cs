using System.Numerics;
using System.Runtime.CompilerServices;

namespace ActorExchange.Matching.Storage;

/// <summary>A fork in the <see cref="PriceLadder"/>: two or more branches, told apart by one digit of a rank.</summary>
internal struct LadderNode
{
    private const int DigitBits = 5;
    private const int Radix = 1 << DigitBits;

    /// <summary>Any rank that has the digits above this node's, which all its branches share.</summary>
    public ulong Prefix;
    public int Parent;
    private uint occupied;
    private int shift;
    private Branches branches;

    public readonly bool HasOneBranch => (occupied & (occupied - 1)) == 0;

    public readonly int FirstBranch => Lowest(occupied);

    /// <summary>Empties the node, and sets it to the highest digit in which the two ranks differ.</summary>
    public void Separate(ulong rank, ulong other)
    {
        Prefix = rank;
        shift = (int)((uint)BitOperations.Log2(rank ^ other) / DigitBits * DigitBits);
        occupied = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Covers(ulong rank) => (rank ^ Prefix) >> shift < Radix;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Has(ulong rank) => (occupied >> Digit(rank) & 1) != 0;

    /// <summary>The branch that leads towards a rank, which the node must have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Branch(ulong rank) => branches[Digit(rank)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int BranchAfter(ulong rank)
    {
        uint later = occupied & (~1u << Digit(rank));
        return later == 0 ? Slot.None : Lowest(later);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(ulong rank, int branch)
    {
        int digit = Digit(rank);
        occupied |= 1u << digit;
        branches[digit] = branch;
    }

    public void Clear(ulong rank) => occupied &= ~(1u << Digit(rank));

    private readonly int Digit(ulong rank) => (int)(rank >> shift) & (Radix - 1);

    private readonly int Lowest(uint digits) => branches[BitOperations.TrailingZeroCount(digits) & (Radix - 1)];

    [InlineArray(Radix)]
    private struct Branches
    {
        private int branch;
    }
}
