using System.Runtime.InteropServices;

namespace ActorExchange.ChallengeAdapter;

/// <summary>The table of C functions by which the harness handles a queue of reports.</summary>
internal unsafe struct Transport
{
    /// <summary>The table for a <see cref="ReportRing"/>.</summary>
    public static readonly Transport* OfRing = DescribeRing();

    public delegate* unmanaged<uint, ReportRing*> Create;
    public delegate* unmanaged<void*, Report*, int> Push;
    public delegate* unmanaged<ReportRing*, Report*, uint, uint> Drain;
    public delegate* unmanaged<ReportRing*, void> Flush;
    public delegate* unmanaged<ReportRing*, void> Destroy;

    private static Transport* DescribeRing()
    {
        var table = (Transport*)NativeMemory.Alloc((nuint)sizeof(Transport));
        *table = new() { Create = &Create, Push = &Push, Drain = &Drain, Flush = &Flush, Destroy = &Destroy };
        return table;

        [UnmanagedCallersOnly]
        static ReportRing* Create(uint capacity) => ReportRing.Create(capacity);

        [UnmanagedCallersOnly]
        static int Push(void* ring, Report* report) => ((ReportRing*)ring)->TryPush(*report) ? 1 : 0;

        [UnmanagedCallersOnly]
        static uint Drain(ReportRing* ring, Report* destination, uint most) =>
            (uint)ring->Drain(new Span<Report>(destination, int.CreateSaturating(most)));

        [UnmanagedCallersOnly]
        static void Flush(ReportRing* ring) => ring->Publish();

        [UnmanagedCallersOnly]
        static void Destroy(ReportRing* ring) => ReportRing.Destroy(ring);
    }
}
