using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ActorExchange.Matching.Storage;

/// <summary>Starts loading memory early, so that many misses are waited for at once rather than each in turn.</summary>
internal static class Cache
{
    // Only a hint: if the collector moves the item meanwhile, nothing is read from the stale address.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref T item)
        where T : struct
    {
        if (!Sse.IsSupported)
            return;
        var address = (byte*)Unsafe.AsPointer(ref item);
        Sse.Prefetch0(address);
        if (Unsafe.SizeOf<T>() > 24)
            Sse.Prefetch0(address + Unsafe.SizeOf<T>() - 1);
    }
}
