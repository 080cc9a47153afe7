using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Registry;
using ActorExchange.Actors.Sessions;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Durability;

/// <summary>A snapshot on its way through the stages, each of which adds its state. <see cref="PartitionState"/> reads it.</summary>
internal sealed class SnapshotParts(long time, long position, TaskCompletionSource<Snapshot> result)
{
    private readonly ByteWriter writer = new();

    public void AddRegistry(OrderRegistry registry)
    {
        writer.Fixed(time);
        registry.Listings.Rules.Write(writer);
        registry.Orders.Save(writer);
    }

    public void AddInstruments(SlicePool slices)
    {
        writer.Signed(slices.Count);
        for (var i = 0; i < slices.Count; i++)
            writer.Bytes(slices[i].State.Span);
    }

    public void AddSessions(SessionTable sessions, int keptReports) => sessions.Save(writer, keptReports);

    public void Complete() => result.SetResult(new Snapshot(position, writer.Written.ToArray()));
}
