using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace ActorExchange.Matching.Storage;

/// <summary>One value for each side, chosen without a branch: the processor cannot guess an order's side.</summary>
internal struct BySide<T>
{
    private Pair values;

    [UnscopedRef]
    public ref T this[Side side]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref values[(int)side & 1];
    }

    [InlineArray(2)]
    private struct Pair
    {
        private T value;
    }
}
