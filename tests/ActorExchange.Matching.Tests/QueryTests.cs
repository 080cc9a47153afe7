using ActorExchange.Matching.Tests.Harness;
using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests;

public class QueryTests
{
    [Fact]
    public void What_is_not_there_is_null_zero_or_false()
    {
        var book = Given("B 1 50 1", "B 2 52 1").Book;

        Assert.Null(book.BestPrice(Side.Sell));
        Assert.Null(book.LastPrice);
        Assert.Empty(book.Levels(Side.Sell));
        Assert.Equal(0, book.QuantityAt(Side.Buy, 51));
        Assert.Equal(0, book.QuantityAt(Side.Sell, 50));
        Assert.False(book.TryGetOrder(new OrderKey(1, 1), out _));
    }

    [Fact]
    public void Orders_are_bids_then_asks_then_stops_with_their_options()
    {
        var book = Given("S 1 MKT 2 stop=9 ioc", "S 2 60 9 show=4 post", "B 3 49 1 stp=both", "B 4 50 1 until=7")
            .When("B 5 60 1").Book;

        OpenOrder[] expected =
        [
            new(Command.ParseOrder("B 4 50 1 until=7"), Shown: 1, Executions: 0, IsWaiting: false),
            new(Command.ParseOrder("B 3 49 1 stp=both"), Shown: 1, Executions: 0, IsWaiting: false),
            new(Command.ParseOrder("S 2 60 8 show=4 post"), Shown: 3, Executions: 1, IsWaiting: false),
            new(Command.ParseOrder("S 1 MKT 2 stop=9 ioc"), Shown: 0, Executions: 0, IsWaiting: true),
        ];
        Assert.Equal(expected, book.Orders());
    }

    [Theory]
    [InlineData("C 2")]
    [InlineData("B 3 48 1")]
    [InlineData("S 3 50 1")]
    public void Changing_the_book_ends_an_enumeration_with_an_error(string change)
    {
        var scenario = Given("B 1 50 2", "B 2 49 2");
        using var levels = scenario.Book.Levels(Side.Buy).GetEnumerator();
        using var orders = scenario.Book.Orders().GetEnumerator();
        Assert.True(levels.MoveNext() && orders.MoveNext());

        scenario.When(change);

        Assert.Throws<InvalidOperationException>(() => levels.MoveNext());
        Assert.Throws<InvalidOperationException>(() => orders.MoveNext());
    }
}
