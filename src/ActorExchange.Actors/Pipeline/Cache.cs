using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// Starts loading memory early, so that a batch waits for many misses at once rather than for each in turn.
/// </summary>
internal static class Cache
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref T item)
        where T : struct
    {
        if (!Sse.IsSupported)
            return;

        // Only a hint: if the collector moves the item meanwhile, nothing is read from the stale address.
        var address = (byte*)Unsafe.AsPointer(ref item);
        Sse.Prefetch0(address);
        if (Unsafe.SizeOf<T>() > 64)
        {
            Sse.Prefetch0(address + 64);
            Sse.Prefetch0(address + Unsafe.SizeOf<T>() - 1);
        }
    }
}
