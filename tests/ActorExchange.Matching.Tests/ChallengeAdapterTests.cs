using System.Runtime.InteropServices;
using ActorExchange.ChallengeAdapter;

namespace ActorExchange.Matching.Tests;

public sealed unsafe class ChallengeAdapterTests : IDisposable
{
    private const int Capacity = 2 * ReportRing.RunLength;

    private readonly ReportRing* ring = Transport.OfRing->Create(Capacity);
    private readonly Translator translator;

    public ChallengeAdapterTests() => translator = new Translator(new ReportQueue(Transport.OfRing, ring));

    public void Dispose() => Transport.OfRing->Destroy(ring);

    [Fact]
    public void A_batch_gives_each_kind_of_report_under_the_sequence_of_its_cause()
    {
        translator.Handle(
        [
            new() { Kind = MessageKind.NewOrder, NewOrder = new(1, 10, -5, 3, Side.Sell, false) },
            new() { Kind = MessageKind.Modify, Modify = new(1, 11, -6, 4) },
            new() { Kind = MessageKind.NewOrder, NewOrder = new(2, 12, 7, 9, Side.Buy, true) },
            new() { Kind = MessageKind.Cancel, Cancel = new(1, 13) },
            new() { Kind = MessageKind.Modify, Modify = new(2, 14, 7, 1) },
            new() { Kind = MessageKind.NewOrder, NewOrder = new(3, 15, 8, 2, Side.Sell, false) },
            new() { Kind = MessageKind.Cancel, Cancel = new(3, 16) },
        ]);

        Report[] expected =
        [
            new(ReportKind.Accepted, Side.Sell, 10, 1, -5, 3),
            new(ReportKind.Modified, Side.Sell, 11, 1, -6, 4),
            new(ReportKind.Traded, Side.Buy, 12, 2, -6, 4, RestingId: 1, IncomingId: 2),
            new(ReportKind.Cancelled, Side.Buy, 12, 2, 7, 5),
            new(ReportKind.Accepted, Side.Buy, 12, 2, 7, 9),
            new(ReportKind.CancelRejected, default, 13, 1),
            new(ReportKind.ModifyRejected, default, 14, 2),
            new(ReportKind.Accepted, Side.Sell, 15, 3, 8, 2),
            new(ReportKind.Cancelled, Side.Sell, 16, 3, 8, 2),
        ];
        Assert.Equal(expected, Drain(Capacity));
    }

    [Fact]
    public void Queries_read_the_book_and_give_the_ends_of_the_range_for_an_empty_side()
    {
        Assert.Equal((long.MinValue, long.MaxValue), (translator.BestBid, translator.BestAsk));

        translator.Handle(new NewOrder(1, 1, 99, 3, Side.Buy, false));
        translator.Handle(new NewOrder(2, 2, 99, 4, Side.Buy, false));
        translator.Handle(new NewOrder(3, 3, 101, 5, Side.Sell, false));

        Assert.Equal((99, 101), (translator.BestBid, translator.BestAsk));
        Assert.Equal((7ul, 0ul), (translator.QuantityAt(Side.Buy, 99), translator.QuantityAt(Side.Sell, 99)));
    }

    [Fact]
    public void A_report_has_the_layout_that_the_harness_reads()
    {
        Report[] report = [new(ReportKind.Cancelled, Side.Sell, 3, 4, 5, 6, 7, 8)];

        var words = MemoryMarshal.Cast<Report, ulong>(report).ToArray();

        Assert.Equal(8, words.Length);
        Assert.Equal((0x0102ul, 3ul, 4ul, 5ul), (words[0] & 0xFFFF, words[1], words[2], words[3]));
        Assert.Equal((6u, 7ul, 8ul), ((uint)words[4], words[5], words[6]));
    }

    [Fact]
    public void A_full_ring_refuses_reports_and_keeps_their_order_as_it_wraps()
    {
        ulong pushed = 0;
        var drained = new List<Report>();
        for (int round = 0; round < 20; round++)
        {
            var report = new Report { Sequence = pushed };
            while (Transport.OfRing->Push(ring, &report) != 0)
                report = new Report { Sequence = ++pushed };
            Assert.InRange((int)pushed - drained.Count, Capacity - ReportRing.RunLength + 1, Capacity);
            drained.AddRange(Drain(50));
        }

        Assert.InRange(drained.Count, 3 * Capacity, (int)pushed);
        Assert.Equal(Enumerable.Range(0, drained.Count), drained.Select(report => (int)report.Sequence));
    }

    private Report[] Drain(int most)
    {
        var reports = stackalloc Report[most];
        Transport.OfRing->Flush(ring);
        return new Span<Report>(reports, (int)Transport.OfRing->Drain(ring, reports, (uint)most)).ToArray();
    }
}
