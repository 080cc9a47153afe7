using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

public class IcebergTests
{
    [Fact]
    public void A_refill_goes_to_the_back_of_its_level() => Given("B 1 50 7 show=3", "B 2 50 2")
        .When("S 3 50 9")
        .Expect("E 1 3 1 50 3", "E 2 3 1 50 2", "E 1 3 2 50 3", "E 1 3 3 50 1");

    [Fact]
    public void A_partly_used_slice_keeps_its_place() => Given("B 1 50 9 show=3", "B 2 50 2", "S 3 50 1")
        .When("S 4 50 3")
        .Expect("E 1 4 2 50 2", "E 2 4 1 50 1");

    [Fact]
    public void A_slice_used_up_exactly_refills_at_once() => Given("B 1 50 9 show=3", "B 2 50 2", "S 3 50 3")
        .When("S 4 50 1")
        .Expect("E 2 4 1 50 1");

    [Fact]
    public void Hidden_quantity_trades_before_a_worse_price() => Given("B 1 50 4 show=2", "B 2 49 5")
        .When("S 3 49 5")
        .Expect("E 1 3 1 50 2", "E 1 3 2 50 2", "E 2 3 1 49 1");

    [Fact]
    public void An_incoming_iceberg_trades_its_whole_quantity() => Given("B 1 50 8")
        .When("S 2 50 13 show=3", "B 3 MKT 9")
        .Expect("E 1 2 1 50 8", "S 2 50 5", "E 2 3 1 50 3", "E 2 3 2 50 2", "K 3 4 Unfilled");

    [Fact]
    public void An_iceberg_may_have_a_thousand_slices_and_no_more() => Given()
        .When("B 1 50 2000 show=2", "B 2 50 2001 show=2", "M 1 50 2001")
        .Expect("B 1 50 2000", "R 2 Options", "R 1 Options");

    [Fact]
    public void A_reduced_iceberg_shows_no_more_than_is_open() => Given("B 1 50 9 show=4", "B 2 50 1")
        .When("M 1 50 2", "S 3 50 3")
        .Expect("M 1", "E 1 3 1 50 2", "E 2 3 1 50 1");

    [Fact]
    public void Reducing_an_iceberg_does_not_top_up_its_slice() => Given("B 1 50 9 show=4", "B 2 50 1", "S 3 50 3")
        .When("M 1 50 5", "S 4 50 2")
        .Expect("M 1", "E 1 4 2 50 1", "E 2 4 1 50 1");

    [Fact]
    public void A_triggered_stop_rests_as_an_iceberg() => Given("S 1 50 1", "B 2 50 1")
        .When("B 3 49 5 show=2 stop=50", "S 4 49 3")
        .Expect("W 3", "T 3", "B 3 49 5", "E 3 4 1 49 2", "E 3 4 2 49 1");
}
