using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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

    /// <summary>For one of many runs that each go in order: more than the processor follows by itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void PrefetchBeyond<T>(in T item)
        where T : struct
    {
        if (Sse.IsSupported)
            Sse.Prefetch0((byte*)Unsafe.AsPointer(ref Unsafe.AsRef(in item)) + 128);
    }

    /// <summary>The part of such a run that <see cref="PrefetchBeyond"/> comes too late for.</summary>
    public static unsafe void PrefetchStart<T>(T[] run)
        where T : struct
    {
        if (!Sse.IsSupported)
            return;
        var address = (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(run));
        Sse.Prefetch0(address);
        Sse.Prefetch0(address + 64);
    }
}
