using ActorExchange.Matching.Tests.Harness;
using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

public class RestoreTests
{
    [Fact]
    public void Queues_slices_and_execution_ids_carry_on() =>
        Given("B 1 50 9 show=3", "B 2 50 2", "S 3 50 1", "RESTORE")
        .When("S 4 50 5")
        .Expect("E 1 4 2 50 2", "E 2 4 1 50 2", "E 1 4 3 50 1");

    [Fact]
    public void Stops_keep_their_order_of_entry() =>
        Given("S 1 50 1", "B 3 10 1 stop=50", "B 2 10 1 stop=40", "RESTORE", "B 4 10 1 stop=30")
        .When("B 5 50 1")
        .Expect("E 1 5 1 50 1", "T 3", "B 3 10 1", "T 2", "B 2 10 1", "T 4", "B 4 10 1");

    [Fact]
    public void An_iceberg_smaller_than_its_slice_is_restored() =>
        Given("B 1 50 9 show=5 until=3", "M 1 50 2", "RESTORE")
        .When("NOW 3")
        .Expect("K 1 2 Expired");

    [Fact]
    public void Setting_the_last_price_triggers_nothing()
    {
        var book = Given("B 1 MKT 1 stop=50").Book;

        book.LastPrice = 60;
        book.Submit(Command.ParseOrder("B 2 MKT 1 stop=70"));

        Assert.Equal([true, true], book.Orders().Select(order => order.IsWaiting));
    }

    [Theory]
    [InlineData("B 9 40 1", 1, 0, false, "already open")]
    [InlineData("B 1 40 0", 0, 0, false, "quantity is outside")]
    [InlineData("B 1 -1 1", 1, 0, false, "band")]
    [InlineData("B 1 40 1001 show=1", 1, 0, false, "options")]
    [InlineData("B 1 40 1 until=5", 1, 0, false, "expired")]
    [InlineData("B 1 50 1", 1, 0, false, "cross")]
    [InlineData("B 1 MKT 1", 1, 0, false, "cannot rest")]
    [InlineData("B 1 40 1 stop=60", 1, 0, false, "cannot rest")]
    [InlineData("B 1 40 4", 3, 0, false, "cannot show")]
    [InlineData("B 1 40 4 show=2", 3, 0, false, "cannot show")]
    [InlineData("B 1 40 4 show=2", 0, 0, false, "cannot show")]
    [InlineData("B 1 40 1", 1, -1, false, "negative")]
    [InlineData("B 1 40 1", 0, 0, true, "without a stop")]
    [InlineData("B 1 40 1 stop=60", 1, 0, true, "shows nothing")]
    public void An_order_that_does_not_fit_is_refused_with_the_cause(
        string order, long shown, long executions, bool isWaiting, string cause)
    {
        var book = Given("S 9 50 1", "NOW 5").Book;
        var misfit = new OpenOrder(Command.ParseOrder(order), shown, executions, isWaiting);

        var error = Assert.Throws<ArgumentException>(() => book.Restore(misfit));

        Assert.Contains(cause, error.Message);
        Assert.Single(book.Orders());
    }
}
