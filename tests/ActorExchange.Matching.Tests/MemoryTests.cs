using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;
using ActorExchange.Matching.Tests.Harness;

namespace ActorExchange.Matching.Tests;

public class MemoryTests
{
    [Fact]
    public void Endless_churn_with_new_ids_accounts_and_prices_allocates_nothing()
    {
        const int WarmUp = 100, Rounds = 20_000;
        var tally = new Tally();
        var book = new OrderBook(tally) { DepthListener = tally };
        for (int round = 0; round < WarmUp; round++)
            Churn(book, round);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int round = WarmUp; round < Rounds; round++)
            Churn(book, round);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal(0, allocated);
        Assert.Equal((3 * Rounds, 2 * Rounds), (tally.Trades, tally.Triggers));
        Assert.Equal((4 * Rounds, 3 * Rounds, 0), (tally.Cancels, tally.Removals, book.Count));
    }

    [Fact]
    public void An_order_takes_48_bytes() => Assert.Equal(48, Unsafe.SizeOf<OrderEntry>());

    [Theory]
    [InlineData(0, 600)]
    [InlineData(4, 1500)]
    public void A_small_book_is_small(int orders, int budgetBytes)
    {
        var tally = new Tally();
        long allocated = 0;

        // The first pass also pays for static fields.
        for (int pass = 0; pass < 2; pass++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            var book = new OrderBook(tally);
            for (int id = 0; id < orders; id++)
                book.Submit(new Order(new OrderKey(0, (ulong)id), id < 2 ? Side.Buy : Side.Sell, 100 + id, 1));
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(allocated, 1, budgetBytes);
    }

    private static void Churn(OrderBook book, int round)
    {
        long price = 1024L * (round + 1);
        OrderKey Key(int id) => new(round, (ulong)(round * 10 + id));

        book.Submit(new Order(Key(0), Side.Sell, price, 9) { Show = 2, Until = round });
        book.Submit(new Order(Key(1), Side.Buy, price - 1, 1) { Until = long.MaxValue });
        book.Submit(new Order(Key(2), Side.Buy, null, 1) { Stop = long.MaxValue, Until = long.MaxValue });
        book.Submit(new Order(Key(3), Side.Buy, null, 1) { Stop = price });
        book.Submit(new Order(Key(4), Side.Buy, price - 2, 1) { Stop = price });
        book.Submit(new Order(Key(5), Side.Buy, price - 3, 1) { PostOnly = true });
        book.Submit(new Order(Key(6), Side.Buy, price, 3) { TimeInForce = TimeInForce.FillOrKill });
        book.Submit(new Order(Key(7), Side.Buy, null, 1) { SelfTradePrevention = SelfTradePrevention.CancelNewest });
        book.Submit(new Order(Key(8), Side.Sell, price, 1) { TimeInForce = TimeInForce.ImmediateOrCancel });
        book.Modify(Key(0), price, 4);
        book.Modify(Key(5), price - 4, 2);
        book.Cancel(Key(1));
        book.Cancel(Key(2));
        book.AdvanceTo(round);
        book.CancelAll(round);
    }
}
