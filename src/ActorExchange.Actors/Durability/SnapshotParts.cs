using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Registry;
using ActorExchange.Actors.Sessions;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Durability;

/// <summary>
/// A snapshot on its way through the stages, each of which adds its state. <see cref="PartitionState"/> reads it. A
/// state that outgrows an array gives an oversized snapshot, and never fails an actor.
/// </summary>
internal sealed class SnapshotParts(long time, long position, TaskCompletionSource<Snapshot> result, bool isForHash)
{
    // This many orders fit an array even if they are all in one book, with every option at its longest.
    private const int MaxOrders = 24_000_000;

    private ByteWriter? writer = new();
    private bool hasSessions;

    /// <summary>False if the instruments need not add their states, since the snapshot is oversized.</summary>
    public bool TryAddRegistry(OrderRegistry registry)
    {
        if (registry.Orders.Count > MaxOrders)
            writer = null;
        Add(bytes =>
        {
            bytes.Fixed(time);
            registry.Listings.Rules.Write(bytes);
            registry.Orders.Save(bytes);
        });
        return writer is not null;
    }

    public void AddInstruments(SlicePool slices) => Add(bytes =>
    {
        bytes.Signed(slices.Count);
        for (var i = 0; i < slices.Count; i++)
            bytes.Bytes(slices[i].State.Span);
    });

    public void AddSessions(SessionTable sessions, int keptReports)
    {
        hasSessions = true;
        Add(bytes => sessions.Save(bytes, keptReports, withFaults: !isForHash));
    }

    /// <summary>The copy is made on another thread, so that the sequencer does not wait for it.</summary>
    public void Complete() => Task.Run(() =>
    {
        if (!hasSessions)
            AddSessions(new SessionTable(), keptReports: 0);
        byte[] state = [];
        Add(bytes => state = bytes.Written.ToArray());
        result.SetResult(new Snapshot(position, state));
    });

    private void Add(Action<ByteWriter> save)
    {
        try
        {
            if (writer is not null)
                save(writer);
        }
        catch (Exception error) when (error is OverflowException or OutOfMemoryException)
        {
            writer = null;
        }
    }
}
