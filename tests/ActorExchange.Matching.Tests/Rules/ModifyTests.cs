using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

public class ModifyTests
{
    [Fact]
    public void The_same_or_a_smaller_quantity_keeps_the_place() => Given("B 1 50 4", "B 2 50 4")
        .When("M 1 50 4", "M 1 50 2", "S 3 50 3")
        .Expect("M 1", "M 1", "E 1 3 1 50 2", "E 2 3 1 50 1");

    [Fact]
    public void A_larger_quantity_loses_the_place() => Given("B 1 50 4", "B 2 50 4")
        .When("M 1 50 5", "S 3 50 5")
        .Expect("M 1", "B 1 50 5", "E 2 3 1 50 4", "E 1 3 1 50 1");

    [Fact]
    public void Larger_means_larger_than_what_is_still_open() => Given("B 1 50 9", "B 2 50 4", "S 3 50 6")
        .When("M 1 50 4", "S 4 50 5")
        .Expect("M 1", "B 1 50 4", "E 2 4 1 50 4", "E 1 4 2 50 1");

    [Fact]
    public void A_new_price_loses_the_place_even_with_less_quantity() => Given("B 1 49 4", "B 2 50 1")
        .When("M 1 50 1", "S 3 50 1")
        .Expect("M 1", "B 1 50 1", "E 2 3 1 50 1");

    [Fact]
    public void A_new_price_can_trade_and_execution_ids_continue() => Given("S 1 55 6", "B 2 55 1", "B 3 50 2")
        .When("M 1 48 5", "B 4 48 1")
        .Expect("M 1", "E 3 1 1 50 2", "S 1 48 3", "E 1 4 2 48 1");

    [Fact]
    public void A_rejected_modify_leaves_the_order_where_it_was() => Given("B 1 50 1", "S 2 52 2 post", "S 3 52 2")
        .When("M 2 50 2", "M 2 52 0", "M 2 -1 2", "B 4 52 1")
        .Expect("R 2 WouldCross", "R 2 Quantity", "R 2 Price", "E 2 4 1 52 1");

    [Fact]
    public void Post_only_and_expiry_outlive_a_modify() => Given("B 1 50 1", "S 2 53 2 post until=7", "M 2 52 2")
        .When("M 2 50 2", "NOW 7")
        .Expect("R 2 WouldCross", "K 2 2 Expired");

    [Fact]
    public void Self_trade_prevention_outlives_a_modify() => Given("B 1 50 1", "S 2 53 2 stp=newest", "M 2 52 2")
        .When("M 2 50 2")
        .Expect("M 2", "K 2 2 SelfTrade");

    [Fact]
    public void An_iceberg_shrunk_below_its_slice_can_grow_again() => Given("B 1 50 9 show=3", "M 1 49 1")
        .When("M 1 49 8", "S 2 49 4")
        .Expect("M 1", "B 1 49 8", "E 1 2 1 49 3", "E 1 2 2 49 1");
}
