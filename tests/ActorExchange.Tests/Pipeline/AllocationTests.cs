using System.Runtime.CompilerServices;
using ActorExchange.Actors.Instruments;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Registry;
using ActorExchange.Actors.Rules;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Pipeline;

public sealed class AllocationTests
{
    [Fact]
    public void From_frame_to_line_a_steady_book_allocates_nothing()
    {
        var (registry, dealer, lines) = (new OrderRegistry(), new Dealer(), new SocketLines(Stream.Null));
        var (resolved, routed) = (new ResolvedBatch(), new RoutedBatch());
        var batch = new CommandBatch(registry.Listings.Symbols);
        var sequenced = new SequencedBatch { Input = batch };
        var book = new InstrumentBook(new Listing(Symbol.From("A"), InstrumentSpec.Default));
        dealer.Add(book.Listing);
        batch.Directives.Add(new HostStarted(ExchangeTest.Parts().Settings.Rules));
        var rounds = Enumerable.Range(0, 12).Select(Frames).ToList();
        var (allocated, reports) = (0L, 0);
        var retired = new Retired();

        foreach (var frames in rounds)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var frame in frames)
                SocketFrame.AddAll(frame, connection: 1, anyoneCancels: false, batch);
            sequenced.Turn = new Turn(sequenced.Turn.Number + 1, sequenced.Turn.Number);
            registry.Resolve(sequenced, resolved);
            dealer.Deal(resolved, routed);
            book.Execute(routed[0]);
            lines.Publish(routed);
            registry.Retire(routed, retired);
            reports = routed[0].Results.Events.Count;
            batch.Clear();
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal((0, 4 * 512), (allocated, reports));
    }

    [Fact]
    public void What_every_command_becomes_is_small() => Assert.Equal(
        (40, 16, 32, 32),
        (Unsafe.SizeOf<Command>(), Unsafe.SizeOf<Step>(), Unsafe.SizeOf<Work>(), Unsafe.SizeOf<Event>()));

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
