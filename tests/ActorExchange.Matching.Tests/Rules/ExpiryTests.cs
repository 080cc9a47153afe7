using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

public class ExpiryTests
{
    [Fact]
    public void An_order_trades_until_its_time_and_is_removed_then() => Given("B 1 50 5 show=2 until=10")
        .When("NOW 9", "S 2 50 1", "NOW 10", "S 3 50 1")
        .Expect("E 1 2 1 50 1", "K 1 4 Expired", "S 3 50 1");

    [Fact]
    public void Orders_expire_by_time_then_account_then_id() =>
        Given("B 2:1 50 1 until=5", "B 1:9 50 1 until=5", "B 1:3 50 1 until=5", "B 3:1 50 1 until=4")
        .When("NOW 99")
        .Expect("K 3:1 1 Expired", "K 1:3 1 Expired", "K 1:9 1 Expired", "K 2:1 1 Expired");

    [Fact]
    public void A_stop_expires_whether_it_waits_or_has_come_to_rest() =>
        Given("S 1 50 1", "B 2 40 1 stop=50 until=5", "B 3 MKT 1 stop=60 until=5", "B 4 50 1")
        .When("NOW 5")
        .Expect("K 2 1 Expired", "K 3 1 Expired");

    [Fact]
    public void An_order_that_arrives_too_late_is_removed_without_trading() => Given("S 1 50 1", "NOW 10")
        .When("B 2 50 1 until=10", "B 3 MKT 1 stop=60 until=3", "B 4 50 0 until=3")
        .Expect("K 2 1 Expired", "K 3 1 Expired", "R 4 Quantity");

    [Fact]
    public void The_clock_never_goes_back() => Given("NOW 10", "NOW 2")
        .When("B 1 50 1 until=5")
        .Expect("K 1 1 Expired");

    [Fact]
    public void An_order_that_has_gone_leaves_no_expiry_behind() =>
        Given("B 1 50 1 until=5", "B 2 49 1 until=5", "S 3 50 1", "C 2", "B 1 50 1", "B 2 49 1")
        .When("NOW 5")
        .Expect();

    [Fact]
    public void The_end_of_time_is_a_time_like_any_other() => Given("B 1 50 1 until=max", "B 2 50 1")
        .When("NOW max-1", "S 3 60 1", "NOW max")
        .Expect("S 3 60 1", "K 1 1 Expired");
}
