using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

public class PriorityTests
{
    [Fact]
    public void Orders_that_do_not_cross_rest() => Given()
        .When("B 1 49 3", "S 2 50 4")
        .Expect("B 1 49 3", "S 2 50 4");

    [Fact]
    public void A_buy_takes_the_lowest_ask_first_and_then_the_oldest() => Given("S 1 52 2", "S 2 51 2", "S 3 51 2")
        .When("B 4 52 5")
        .Expect("E 2 4 1 51 2", "E 3 4 1 51 2", "E 1 4 1 52 1");

    [Fact]
    public void A_sell_takes_the_highest_bid_first_and_then_the_oldest() => Given("B 1 48 2", "B 2 49 2", "B 3 49 2")
        .When("S 4 40 5")
        .Expect("E 2 4 1 49 2", "E 3 4 1 49 2", "E 1 4 1 48 1");

    [Fact]
    public void The_limit_is_checked_at_every_level_and_the_rest_rests() => Given("S 1 50 2", "S 2 51 2", "S 3 53 2")
        .When("B 4 52 9")
        .Expect("E 1 4 1 50 2", "E 2 4 1 51 2", "B 4 52 5");

    [Fact]
    public void A_partly_filled_order_keeps_its_place_and_counts_its_executions() => Given("S 1 50 6", "S 2 50 6")
        .When("B 3 50 2", "B 4 50 5")
        .Expect("E 1 3 1 50 2", "E 1 4 2 50 4", "E 2 4 1 50 1");

    [Fact]
    public void Trades_made_while_incoming_use_no_execution_ids() => Given("S 1 50 2", "B 2 50 6")
        .When("S 3 50 1")
        .Expect("E 2 3 1 50 1");

    [Fact]
    public void A_market_order_sweeps_and_never_rests() => Given("B 1 50 2", "B 2 1 2")
        .When("S 3 MKT 7", "S 4 MKT 1")
        .Expect("E 1 3 1 50 2", "E 2 3 1 1 2", "K 3 3 Unfilled", "K 4 1 Unfilled");

    [Fact]
    public void An_ioc_stops_at_its_limit_and_never_rests() => Given("B 1 50 2", "B 2 48 2")
        .When("S 3 49 7 ioc", "C 3")
        .Expect("E 1 3 1 50 2", "K 3 5 Unfilled", "R 3 UnknownOrder");

    [Fact]
    public void A_filled_ioc_leaves_nothing_to_remove() => Given("B 1 50 2")
        .When("S 2 50 2 ioc")
        .Expect("E 1 2 1 50 2");

    [Fact]
    public void A_post_only_order_that_touches_the_other_side_is_rejected() => Given("B 1 50 2")
        .When("S 2 50 1 post", "S 3 51 1 post")
        .Expect("R 2 WouldCross", "S 3 51 1");

    [Fact]
    public void A_post_only_order_would_cross_its_own_account_too() => Given("B 1 50 2")
        .When("S 2 50 1 post stp=oldest")
        .Expect("R 2 WouldCross");
}
