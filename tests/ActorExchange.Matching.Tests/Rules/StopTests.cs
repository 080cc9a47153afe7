using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

public class StopTests
{
    [Fact]
    public void A_buy_stop_waits_for_a_trade_at_or_above_it() => Given("S 1 54 1", "S 2 55 3")
        .When("B 3 MKT 1 stop=55", "B 4 54 1", "B 5 55 1")
        .Expect("W 3", "E 1 4 1 54 1", "E 2 5 1 55 1", "T 3", "E 2 3 2 55 1");

    [Fact]
    public void A_sell_stop_waits_for_a_trade_at_or_below_it() => Given("B 1 46 1", "B 2 44 3")
        .When("S 3 MKT 1 stop=45", "S 4 46 1", "S 5 44 1")
        .Expect("W 3", "E 1 4 1 46 1", "E 2 5 1 44 1", "T 3", "E 2 3 2 44 1");

    [Fact]
    public void A_waiting_stop_is_not_in_the_book() => Given("S 1 50 1 stop=40")
        .When("B 2 60 1 post")
        .Expect("B 2 60 1");

    [Fact]
    public void A_stop_that_the_last_trade_meets_triggers_on_entry() => Given("S 1 50 1", "B 2 50 1")
        .When("S 3 60 1 stop=50", "S 4 60 1 stop=49")
        .Expect("W 3", "T 3", "S 3 60 1", "W 4");

    [Fact]
    public void An_early_trade_of_a_sweep_triggers_too() => Given("B 1 55 1", "B 2 50 1", "B 3 40 1 stop=54")
        .When("S 4 50 2")
        .Expect("E 1 4 1 55 1", "E 2 4 1 50 1", "T 3", "B 3 40 1");

    [Fact]
    public void The_current_order_rests_before_a_stop_enters() => Given("S 1 50 1", "S 2 MKT 1 stop=50")
        .When("B 3 50 4")
        .Expect("E 1 3 1 50 1", "B 3 50 3", "T 2", "E 3 2 1 50 1");

    [Fact]
    public void Stops_of_one_trade_go_in_order_of_entry_whatever_their_price_or_side() =>
        Given("S 1 50 1", "B 2 10 1 stop=49", "S 3 90 1 stop=51", "B 4 10 1 stop=45")
        .When("B 5 50 1")
        .Expect("E 1 5 1 50 1", "T 2", "B 2 10 1", "T 3", "S 3 90 1", "T 4", "B 4 10 1");

    [Fact]
    public void Stops_of_an_earlier_trade_go_first() =>
        Given("S 1 50 1", "S 2 51 1", "B 3 10 1 stop=51", "B 4 10 1 stop=50")
        .When("B 5 51 2")
        .Expect("E 1 5 1 50 1", "E 2 5 1 51 1", "T 4", "B 4 10 1", "T 3", "B 3 10 1");

    [Fact]
    public void A_cascade_joins_the_back_of_the_queue() =>
        Given("B 1 50 1", "B 2 49 1", "S 3 90 1 stop=49", "S 4 MKT 1 stop=50", "S 5 90 1 stop=50")
        .When("S 6 50 1")
        .Expect("E 1 6 1 50 1", "T 4", "E 2 4 1 49 1", "T 5", "S 5 90 1", "T 3", "S 3 90 1");

    [Fact]
    public void A_waiting_stop_can_be_cancelled_but_not_modified() => Given("S 1 50 1", "B 2 50 1 stop=50")
        .When("M 2 50 1", "C 2", "B 3 50 1")
        .Expect("R 2 UnknownOrder", "X 2", "E 1 3 1 50 1");

    [Fact]
    public void A_stop_that_has_come_to_rest_is_an_ordinary_order() => Given("S 1 50 1", "B 2 40 2 stop=50", "B 3 50 1")
        .When("M 2 41 2")
        .Expect("M 2", "B 2 41 2");

    [Fact]
    public void A_modify_that_trades_triggers_stops() => Given("S 1 50 1", "B 2 49 1", "B 3 MKT 1 stop=50")
        .When("M 2 50 1")
        .Expect("M 2", "E 1 2 1 50 1", "T 3", "K 3 1 Unfilled");
}
