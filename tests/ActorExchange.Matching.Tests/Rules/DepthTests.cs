using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

public class DepthTests
{
    [Fact]
    public void Every_change_to_a_level_gives_its_new_total() => Given()
        .When("B 1 50 4", "B 2 50 3", "M 1 50 2", "S 3 50 1", "C 1", "C 2")
        .ExpectDepth("Buy 50 4", "Buy 50 7", "Buy 50 5", "Buy 50 4", "Buy 50 3", "Buy 50 0");

    [Fact]
    public void A_crossing_order_shows_only_once_it_rests() => Given("S 1 50 2")
        .When("B 2 51 5")
        .ExpectDepth("Sell 50 0", "Buy 51 3");

    [Fact]
    public void An_iceberg_shows_its_slice_and_its_level_never_blinks() => Given()
        .When("S 1 50 7 show=3", "B 2 50 1", "B 3 50 2", "B 4 50 3")
        .ExpectDepth("Sell 50 3", "Sell 50 2", "Sell 50 3", "Sell 50 1");

    [Fact]
    public void Hidden_quantity_and_waiting_stops_change_in_silence() => Given("S 1 50 9 show=3")
        .When("M 1 50 4", "B 2 40 1 stop=60", "C 2", "B 3 50 5 fok")
        .ExpectDepth();
}
