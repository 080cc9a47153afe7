using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

public class FillOrKillTests
{
    [Fact]
    public void It_fills_across_levels_or_changes_nothing() => Given("B 1 50 3", "B 2 49 3", "B 3 48 3")
        .When("S 4 49 7 fok", "S 5 49 6 fok")
        .Expect("K 4 7 Unfilled", "E 1 5 1 50 3", "E 2 5 1 49 3");

    [Fact]
    public void At_market_it_may_take_the_whole_side() => Given("B 1 50 3", "B 2 0 3")
        .When("S 3 MKT 7 fok", "S 4 MKT 6 fok")
        .Expect("K 3 7 Unfilled", "E 1 4 1 50 3", "E 2 4 1 0 3");

    [Fact]
    public void Hidden_quantity_counts() => Given("B 1 50 5 show=2")
        .When("S 2 50 5 fok")
        .Expect("E 1 2 1 50 2", "E 1 2 2 50 2", "E 1 2 3 50 1");

    [Fact]
    public void Waiting_stops_do_not_count() => Given("B 1 50 2", "B 2 50 9 stop=50")
        .When("S 3 50 4 fok")
        .Expect("K 3 4 Unfilled");

    [Fact]
    public void Own_orders_count_without_self_trade_prevention() => Given("B 1 50 2")
        .When("S 2 50 2 fok")
        .Expect("E 1 2 1 50 2");

    [Fact]
    public void Own_orders_that_would_be_removed_do_not_count_and_survive_a_kill() => Given("B 1:1 50 4", "B 2:1 50 4")
        .When("S 1:2 50 5 fok stp=oldest", "S 1:3 50 4 fok stp=oldest")
        .Expect("K 1:2 5 Unfilled", "K 1:1 4 SelfTrade", "E 2:1 1:3 1 50 4");

    [Fact]
    public void Nothing_counts_beyond_an_own_order_that_would_stop_it() =>
        Given("B 2:1 50 2", "B 1:1 50 2", "B 2:2 50 9")
        .When("S 1:2 50 3 fok stp=newest", "S 1:3 50 3 fok stp=both", "S 1:4 50 2 fok stp=both")
        .Expect("K 1:2 3 Unfilled", "K 1:3 3 Unfilled", "E 2:1 1:4 1 50 2");

    [Fact]
    public void A_refill_would_land_behind_the_own_order_that_stops_it() => Given("B 2:1 50 9 show=2", "B 1:1 50 1")
        .When("S 1:2 50 3 fok stp=newest")
        .Expect("K 1:2 3 Unfilled");

    [Fact]
    public void A_refill_counts_when_the_own_order_is_on_a_later_level() => Given("B 2:1 50 3 show=2", "B 1:1 49 1")
        .When("S 1:2 49 3 fok stp=newest")
        .Expect("E 2:1 1:2 1 50 2", "E 2:1 1:2 2 50 1");

    [Fact]
    public void A_triggered_stop_is_judged_on_the_book_that_it_enters() => Given("B 1 50 3", "S 2 MKT 3 fok stop=50")
        .When("S 3 50 1")
        .Expect("E 1 3 1 50 1", "T 2", "K 2 3 Unfilled");
}
