using System.Runtime.CompilerServices;

namespace ActorExchange.ChallengeAdapter;

/// <summary>The writing end of whichever queue the harness chose, which another thread empties.</summary>
internal readonly unsafe struct ReportQueue(Transport* transport, void* handle)
{
    private readonly bool isRing = transport == Transport.OfRing;

    /// <summary>Adds a report, waiting for as long as the queue is full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(Report report)
    {
        while (!(isRing ? ((ReportRing*)handle)->TryPush(report) : TryPushToHarness(report)))
        {
        }
    }

    // The function is brief and never blocks, so the runtime need not be told of each call.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryPushToHarness(Report report) =>
        ((delegate* unmanaged[SuppressGCTransition]<void*, Report*, int>)transport->Push)(handle, &report) != 0;
}
