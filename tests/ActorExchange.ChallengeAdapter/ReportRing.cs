using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorExchange.ChallengeAdapter;

/// <summary>A bounded queue of reports from one writing thread to one reading thread, in native memory.</summary>
/// <remarks>The writer publishes a run of reports at a time, as the exchange's own stages pass on batches.</remarks>
[StructLayout(LayoutKind.Explicit)]
internal unsafe struct ReportRing
{
    public const int RunLength = 64;

    // Fields that different threads write are this many bytes apart, so that they share no cache line.
    private const int Apart = 128;

    [FieldOffset(0)]
    private Report* reports;

    [FieldOffset(8)]
    private long capacity;

    [FieldOffset(Apart)]
    private long written;

    [FieldOffset(2 * Apart)]
    private long published;

    [FieldOffset(3 * Apart)]
    private long read;

    public static ReportRing* Create(uint leastCapacity)
    {
        ulong capacity = BitOperations.RoundUpToPowerOf2(Math.Max((ulong)leastCapacity, RunLength));
        var reports = (Report*)Allocate(capacity * (ulong)sizeof(Report));
        var ring = (ReportRing*)Allocate((ulong)sizeof(ReportRing));
        ring->reports = reports;
        ring->capacity = (long)capacity;
        return ring;
    }

    public static void Destroy(ReportRing* ring)
    {
        NativeMemory.AlignedFree(ring->reports);
        NativeMemory.AlignedFree(ring);
    }

    /// <returns>Whether there was room.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPush(Report report)
    {
        // Room is claimed for a whole run, so the writer seldom touches what the reader does.
        if ((written & (RunLength - 1)) == 0 && !StartRun())
            return false;
        reports[written++ & (capacity - 1)] = report;
        return true;
    }

    /// <summary>Lets the reader have all that has been pushed.</summary>
    public void Publish() => Volatile.Write(ref published, written);

    /// <returns>How many reports were moved to the destination.</returns>
    public int Drain(Span<Report> destination)
    {
        long start = read & (capacity - 1);
        int count = (int)Math.Min(Math.Min(Volatile.Read(ref published) - read, capacity - start), destination.Length);
        new ReadOnlySpan<Report>(reports + start, count).CopyTo(destination);
        Volatile.Write(ref read, read + count);
        return count;
    }

    private bool StartRun()
    {
        Publish();
        return written + RunLength <= Volatile.Read(ref read) + capacity;
    }

    // Clearing also maps the pages, which a writer would otherwise wait for one by one.
    private static void* Allocate(ulong bytes)
    {
        void* memory = NativeMemory.AlignedAlloc((nuint)bytes, Apart);
        NativeMemory.Clear(memory, (nuint)bytes);
        return memory;
    }
}
