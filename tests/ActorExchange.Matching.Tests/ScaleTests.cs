using ActorExchange.Matching.Tests.Harness;

namespace ActorExchange.Matching.Tests;

/// <summary>Cases so large that recursion would overflow the stack, and quadratic work would never finish.</summary>
public class ScaleTests
{
    private const int Million = 1_000_000;

    [Fact]
    public void One_order_sweeps_a_million_in_order()
    {
        ulong next = 1;
        var book = new OrderBook(new Tally { OnTrade = trade => Assert.True(trade.Resting.Id == next++) });
        for (int id = 1; id <= Million; id++)
            book.Submit(Unit(id, Side.Sell, id / 1000));

        book.Submit(new Order(new OrderKey(1, 1), Side.Buy, null, Million)
        {
            TimeInForce = TimeInForce.FillOrKill,
            SelfTradePrevention = SelfTradePrevention.CancelBoth,
        });

        Assert.Equal((Million + 1ul, 0), (next, book.Count));
    }

    [Fact]
    public void One_trade_sets_off_a_cascade_of_a_hundred_thousand_stops()
    {
        const int Stops = 100_000;
        var tally = new Tally { OnTrade = trade => Assert.True(trade.Incoming.Id == Million + trade.Resting.Id) };
        var book = new OrderBook(tally);
        book.Submit(Unit(0, Side.Sell, 0));
        for (int id = Stops; id >= 1; id--)
        {
            book.Submit(Unit(id, Side.Sell, id));
            book.Submit(Unit(Million + id, Side.Buy, null) with { Stop = id - 1 });
        }

        book.Submit(Unit(Million, Side.Buy, 0));

        Assert.Equal((Stops, Stops + 1, 0), (tally.Triggers, tally.Trades, book.Count));
    }

    [Theory]
    [InlineData("rising")]
    [InlineData("falling")]
    [InlineData("random")]
    public void A_million_levels_over_the_whole_range_come_back_sorted(string arrival)
    {
        long[] sorted = new long[Million];
        for (int i = 0; i < Million; i++)
            sorted[i] = (i - Million / 2) * (long.MaxValue / Million * 2);
        long[] prices = [.. sorted];
        if (arrival == "falling")
            Array.Reverse(prices);
        if (arrival == "random")
            new Random(1).Shuffle(prices);
        var book = new OrderBook(new Tally(), new BookLimits(MinPrice: long.MinValue + 1));

        for (int i = 0; i < Million; i++)
            book.Submit(Unit(i, Side.Sell, prices[i]));

        Assert.True(sorted.SequenceEqual(book.Levels(Side.Sell).Select(level => level.Price)));
        for (int i = 0; i < Million; i++)
            Assert.True(book.Cancel(new OrderKey(0, (ulong)i)));
        Assert.Null(book.BestPrice(Side.Sell));
    }

    [Fact]
    public void Mass_cancels_kills_and_expiries_do_not_read_the_rest_of_a_deep_book()
    {
        const int Depth = 100_000;
        var tally = new Tally();
        var book = new OrderBook(tally);
        for (int id = 0; id < Depth; id++)
            book.Submit(Unit(id, Side.Sell, 50) with { Until = id });
        book.Submit(Unit(Depth, Side.Sell, 51) with { Quantity = Million });
        var other = new Order(new OrderKey(1, 1), Side.Buy, 50, Depth + 1);

        for (int now = 0; now < Depth; now++)
        {
            book.Submit(other with { TimeInForce = TimeInForce.FillOrKill });
            book.Submit(other with { Price = 49 });
            book.CancelAll(1);
            book.AdvanceTo(now);
        }

        Assert.Equal((Depth, 2 * Depth, 1), (tally.Cancels, tally.Removals, book.Count));
    }

    private static Order Unit(int id, Side side, long? price) => new(new OrderKey(0, (ulong)id), side, price, 1);
}
