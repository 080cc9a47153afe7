using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

/// <summary>Hidden orders, trailing stops, and moving a stop.</summary>
public class FurtherOrderTests
{
    [Fact]
    public void A_hidden_order_trades_after_later_orders_and_refills() =>
        Given("S 1 10 5 hidden", "S 2 10 4 show=2")
            .When("B 3 10 6").Expect("E 2 3 1 10 2", "E 2 3 2 10 2", "E 1 3 1 10 2");

    [Fact]
    public void The_depth_never_hears_of_a_hidden_order() =>
        Given().When("S 1 10 5 hidden", "B 2 10 1", "M 1 10 2", "M 1 11 9", "C 1").ExpectDepth();

    [Fact]
    public void Each_trailing_stop_goes_by_the_trades_since_its_own_entry() =>
        Given("S 1 100 1", "B 2 100 1", "B 3 1 1 trail=4", "S 4 102 1", "B 5 102 1", "B 6 1 1 trail=4", "S 7 104 1")
            .When("B 8 104 1").Expect("E 7 8 1 104 1", "T 3", "B 3 1 1");

    [Fact]
    public void A_moved_stop_waits_anew_and_may_trigger_at_once() =>
        Given("S 1 100 1", "B 2 100 1", "B 3 90 5 stop=105")
            .When("M 3 90 4 stop=105", "M 3 91 4", "M 3 MKT 4 stop=104", "M 3 95 4 stop=100", "M 3 95 4 stop=105")
            .Expect("M 3", "R 3 UnknownOrder", "R 3 Options", "M 3", "W 3", "T 3", "B 3 95 4", "R 3 Options");
}
