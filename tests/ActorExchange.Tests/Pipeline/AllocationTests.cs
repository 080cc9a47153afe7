using ActorExchange.Actors.Instruments;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Registry;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Pipeline;

public sealed class AllocationTests
{
    [Fact]
    public void From_frame_to_line_a_steady_book_allocates_nothing()
    {
        var (registry, batch, lines) = (new OrderRegistry(), new Batch(null!), new SocketLines(Stream.Null));
        var book = new InstrumentBook(Symbol.From("A"), InstrumentSpec.Default);
        batch.Directives.Add(new HostStarted(ExchangeTest.Parts().Settings.Rules));
        var rounds = Enumerable.Range(0, 12).Select(Frames).ToList();
        var (allocated, reports) = (0L, 0);

        foreach (var frames in rounds)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var frame in frames)
                SocketFrame.TryAdd(frame, connection: 1, anyoneCancels: false, batch);
            registry.Resolve(batch);
            var slice = batch.Slices.Add(batch, instrument: 0);
            for (var step = 0; step < batch.Steps.Count; step++)
            {
                slice.Steps.Add() = batch.Steps[step] with { Target = step };
                batch.Steps[step].Target = 0;
            }
            book.Execute(slice);
            PublisherActor.Merge(batch);
            lines.Publish(batch);
            registry.Retire(batch);
            reports = batch.Reports.Count;
            batch.Clear();
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal((0, 4 * 512), (allocated, reports));
    }

    private static List<byte[]> Frames(int round) =>
    [
        .. Enumerable.Range(round * 512, 512).Select(n => (uint)(3 * n)).SelectMany(id => (byte[][])
        [
            CourseClient.Frame('S', id, "A", 100 + (id % 7), 5),
            CourseClient.Frame('B', id + 1, "A", 50, 5),
            CourseClient.Frame('B', id + 2, "A", 110, 5),
            CourseClient.Frame('C', id + 1),
        ]),
    ];
}
