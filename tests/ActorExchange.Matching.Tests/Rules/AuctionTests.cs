using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

public class AuctionTests
{
    [Theory]
    [InlineData("B 1 12 5;B 2 10 9;S 3 9 6;S 4 11 9", 10, 6, 8)]
    [InlineData("B 1 12 9;S 2 9 5", 12, 5, 4)]
    [InlineData("B 1 12 5;S 2 9 9", 9, 5, -4)]
    [InlineData("B 1 12 5;S 2 9 5", 10, 5, 0)]
    [InlineData("B 1 20 5;B 2 13 1;S 3 9 5;S 4 14 1", 13, 5, 1)]
    [InlineData("B 1 12 5 hidden;S 2 MKT 9 ", 12, 5, -4)]
    [InlineData("B 1 1000000000000000 5;S 2 1 5", 500000000000000, 5, 0)]
    public void The_price_has_the_most_volume_and_then_the_least_surplus(
        string orders, long price, long volume, long surplus) =>
        Assert.Equal(new(price, volume, surplus), Given(["AUCTION", .. orders.Split(';')]).Book.FindCrossing());

    [Theory, InlineData(5, 9), InlineData(11, 11), InlineData(50, 12)]
    public void Of_equal_prices_the_nearest_to_the_last_trade_is_taken(long last, long price) =>
        Given($"B 8 {last} 1", $"S 9 {last} 1", "AUCTION", "B 1 12 5", "S 2 9 5")
            .When("UNCROSS").Expect($"E 2 1 1 {price} 5", "P Continuous");

    [Fact]
    public void Market_orders_with_no_price_to_go_by_are_removed_as_they_came() =>
        Given("AUCTION", "S 1 MKT 5", "B 2 MKT 5", "S 3 MKT 1")
            .When("M 1 5 5", "UNCROSS")
            .Expect("R 1 Auction", "K 1 5 Unfilled", "K 2 5 Unfilled", "K 3 1 Unfilled", "P Continuous");

    [Fact]
    public void The_close_trades_and_expires_day_orders_but_leaves_stops_for_the_open() =>
        Given("AUCTION", "B 3 10 5 day", "S 2 10 2", "S 1 20 1 day", "B 4 30 1 stop=10")
            .When("CLOSE", "B 5 10 1", "UNCROSS")
            .Expect(
                "E 2 3 1 10 2", "K 1 1 Expired", "K 3 3 Expired", "P Closed", "R 5 Closed", "P Continuous", "T 4",
                "B 4 30 1");

    [Theory]
    [InlineData("B 5 120 9", "E 3 5 1 110 1;P Call;B 5 120 8")]
    [InlineData("B 5 120 9 ioc", "E 3 5 1 110 1;P Call;K 5 8 Unfilled")]
    [InlineData("B 5 MKT 9", "E 3 5 1 110 1;P Call;K 5 8 Unfilled")]
    [InlineData("B 5 120 2 fok", "K 5 2 Unfilled")]
    [InlineData("B 5 MKT 9 min=2", "K 5 9 Unfilled")]
    public void An_order_that_would_trade_beyond_the_collar_starts_a_call(string order, string events) =>
        Given("COLLAR 10", "S 1 100 1", "B 2 100 1", "S 3 110 1", "S 4 111 5").When(order).Expect(events.Split(';'));
}
