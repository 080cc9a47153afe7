using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

public class LimitTests
{
    private static readonly BookLimits Narrow = new(MinPrice: 10, MaxPrice: 20, MaxQuantity: 100);
    private static readonly BookLimits Widest = new(long.MinValue + 1, long.MaxValue, long.MaxValue);

    [Fact]
    public void The_limits_themselves_are_allowed() => Given(Narrow)
        .When("B 1 10 100", "S 2 20 1", "S 3 20 1 stop=10")
        .Expect("B 1 10 100", "S 2 20 1", "W 3");

    [Fact]
    public void The_default_band_starts_at_zero() => Given()
        .When("B 1 0 1", "B 2 -1 1", "B 3 1 1000000000001")
        .Expect("B 1 0 1", "R 2 Price", "R 3 Quantity");

    [Fact]
    public void Prices_work_at_both_ends_of_the_range() =>
        Given(Widest, "S 1 max 1", "S 2 min+1 1", "S 3 0 1", "S 4 -1 1")
        .When("B 5 max 5", "B 6 min+1 1", "S 7 MKT 2")
        .Expect(
            "E 2 5 1 min+1 1", "E 4 5 1 -1 1", "E 3 5 1 0 1", "E 1 5 1 max 1", "B 5 max 1", "B 6 min+1 1",
            "E 5 7 1 max 1", "E 6 7 1 min+1 1");

    [Fact]
    public void Stops_work_at_both_ends_of_the_range() =>
        Given(Widest, "S 1 max 1", "B 2 min+1 1", "B 3 MKT 1 stop=max", "S 4 MKT 1 stop=min+1")
        .When("B 5 MKT 1", "S 6 MKT 1")
        .Expect("E 1 5 1 max 1", "T 3", "K 3 1 Unfilled", "E 2 6 1 min+1 1", "T 4", "K 4 1 Unfilled");

    [Fact]
    public void A_side_refuses_quantity_that_would_overflow_its_total() =>
        Given(Widest, "B 1 50 max-2", "B 2 49 1 stop=60")
        .When("B 3 50 2", "B 4 50 1", "M 4 50 2", "M 1 49 max-2", "S 5 60 max")
        .Expect("R 3 Quantity", "B 4 50 1", "R 4 Quantity", "M 1", "B 1 49 max-2", "S 5 60 max");

    [Fact]
    public void A_full_side_still_takes_orders_that_cannot_rest() => Given(Widest, "B 1 50 max", "S 2 60 max show=max")
        .When("B 3 MKT max fok", "B 4 MKT 1 stop=70")
        .Expect("E 2 3 1 60 max", "R 4 Quantity");

    [Theory]
    [InlineData("B 9 9 0 post ioc", Reason.DuplicateId)]
    [InlineData("B 1 9 0 post ioc", Reason.Quantity)]
    [InlineData("B 1 12 101", Reason.Quantity)]
    [InlineData("B 1 12 -1", Reason.Quantity)]
    [InlineData("B 1 min min show=min", Reason.Quantity)]
    [InlineData("B 1 9 1 post ioc", Reason.Price)]
    [InlineData("B 1 21 1", Reason.Price)]
    [InlineData("B 1 min 1 show=min", Reason.Price)]
    [InlineData("B 1 MKT 1 stop=21", Reason.Price)]
    [InlineData("B 1 12 1 stop=min post", Reason.Price)]
    [InlineData("B 1 15 1 post ioc", Reason.Options)]
    [InlineData("B 1 15 1 post fok", Reason.Options)]
    [InlineData("B 1 MKT 1 post", Reason.Options)]
    [InlineData("B 1 15 1 post stop=15", Reason.Options)]
    [InlineData("B 1 MKT 4 show=2", Reason.Options)]
    [InlineData("B 1 12 4 show=2 ioc", Reason.Options)]
    [InlineData("B 1 12 4 show=2 fok", Reason.Options)]
    [InlineData("B 1 12 4 show=0", Reason.Options)]
    [InlineData("B 1 12 4 show=min", Reason.Options)]
    [InlineData("B 1 15 4 show=5 post", Reason.Options)]
    [InlineData("B 1 15 1 post", Reason.WouldCross)]
    public void A_bad_order_gets_the_first_reason_that_applies(string order, Reason reason) =>
        Given(Narrow, "S 9 15 1").When(order).Expect($"R {order.Split(' ')[1]} {reason}");

    [Fact]
    public void Values_outside_their_enums_are_bad_options()
    {
        var order = new Order(new OrderKey(0, 1), Side.Buy, 50, 1);
        var book = Given().Book;

        Assert.Equal(Reason.Options, book.Submit(order with { Side = (Side)2 }));
        Assert.Equal(Reason.Options, book.Submit(order with { TimeInForce = (TimeInForce)3 }));
        Assert.Equal(Reason.Options, book.Submit(order with { SelfTradePrevention = (SelfTradePrevention)4 }));
    }

    [Theory]
    [InlineData(long.MinValue, 5, 1, "MinPrice")]
    [InlineData(6, 5, 1, "MaxPrice")]
    [InlineData(5, 5, 0, "MaxQuantity")]
    public void Limits_that_make_no_sense_are_refused_by_name(long min, long max, long quantity, string name) =>
        Assert.Throws<ArgumentOutOfRangeException>(name, () => Given(new BookLimits(min, max, quantity)));
}
