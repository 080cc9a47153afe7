using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

public class SelfTradeTests
{
    [Fact]
    public void Without_prevention_an_account_trades_with_itself() => Given("B 1 50 2 stp=both")
        .When("S 2 50 2")
        .Expect("E 1 2 1 50 2");

    [Fact]
    public void Newest_removes_the_rest_of_the_incoming_order() => Given("B 2:1 50 2", "B 1:1 50 3", "B 2:2 49 2")
        .When("S 1:2 49 6 stp=newest")
        .Expect("E 2:1 1:2 1 50 2", "K 1:2 4 SelfTrade");

    [Fact]
    public void Oldest_removes_the_resting_order_and_goes_on() => Given("B 2:1 50 2", "B 1:1 50 3", "B 2:2 49 2")
        .When("S 1:2 49 6 stp=oldest")
        .Expect("E 2:1 1:2 1 50 2", "K 1:1 3 SelfTrade", "E 2:2 1:2 1 49 2", "S 1:2 49 2");

    [Fact]
    public void Both_removes_the_resting_order_and_then_the_incoming_one() =>
        Given("B 2:1 50 2", "B 1:1 50 3", "B 2:2 49 2")
        .When("S 1:2 49 6 stp=both")
        .Expect("E 2:1 1:2 1 50 2", "K 1:1 3 SelfTrade", "K 1:2 4 SelfTrade");

    [Fact]
    public void An_own_order_that_is_not_reached_is_left_alone() => Given("B 2:1 50 2", "B 1:1 50 3", "B 2:2 49 2")
        .When("S 1:2 49 2 stp=both", "S 1:3 51 1 stp=both")
        .Expect("E 2:1 1:2 1 50 2", "S 1:3 51 1");

    [Fact]
    public void An_own_iceberg_is_removed_whole() => Given("B 1 50 9 show=2")
        .When("S 2 MKT 1 stp=oldest")
        .Expect("K 1 9 SelfTrade", "K 2 1 Unfilled");

    [Fact]
    public void A_prevented_trade_triggers_no_stop() => Given("B 1 50 1", "B 2 MKT 1 stop=50")
        .When("S 3 50 1 ioc stp=newest")
        .Expect("K 3 1 SelfTrade");
}
