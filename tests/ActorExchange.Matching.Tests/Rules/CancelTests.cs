using static ActorExchange.Matching.Tests.Harness.Scenario;

namespace ActorExchange.Matching.Tests.Rules;

public class CancelTests
{
    [Fact]
    public void The_front_middle_and_back_of_a_queue_can_be_cancelled() =>
        Given("S 1 50 1", "S 2 50 1", "S 3 50 1", "S 4 50 1", "S 5 50 1")
        .When("C 3", "C 1", "C 5", "S 6 50 1", "B 7 50 3")
        .Expect("X 3", "X 1", "X 5", "S 6 50 1", "E 2 7 1 50 1", "E 4 7 1 50 1", "E 6 7 1 50 1");

    [Fact]
    public void Only_an_open_order_can_be_cancelled() => Given("S 1 50 1", "B 2 50 1", "S 3 50 1", "C 3")
        .When("C 1", "C 2", "C 3", "C 4")
        .Expect("R 1 UnknownOrder", "R 2 UnknownOrder", "R 3 UnknownOrder", "R 4 UnknownOrder");

    [Fact]
    public void Ids_belong_to_their_account() => Given("B 1:7 50 1")
        .When("C 2:7", "M 2:7 50 1", "B 2:7 49 1", "C 1:7")
        .Expect("R 2:7 UnknownOrder", "R 2:7 UnknownOrder", "B 2:7 49 1", "X 1:7");

    [Fact]
    public void A_key_is_a_duplicate_while_it_rests_or_waits() => Given("B 1 50 1", "B 2 MKT 1 stop=60")
        .When("S 1 70 1", "S 2 70 1", "C 1", "S 1 70 1")
        .Expect("R 1 DuplicateId", "R 2 DuplicateId", "X 1", "S 1 70 1");

    [Fact]
    public void Removing_reports_the_reason_and_the_hidden_part_too() => Given("B 1 50 9 show=2", "B 2 MKT 4 stop=60")
        .When("DROP 1", "DROP 2", "DROP 1")
        .Expect("K 1 9 Disconnect", "K 2 4 Disconnect", "R 1 UnknownOrder");

    [Fact]
    public void A_mass_cancel_takes_one_account_by_rising_id() =>
        Given("S 1:9 55 1", "B 2:5 50 1", "B 1:2 MKT 1 stop=60", "B 1:18446744073709551615 50 1", "B 1:4 49 1")
        .When("ALL 1", "ALL 1", "ALL 3")
        .Expect("X 1:2", "X 1:4", "X 1:9", "X 1:18446744073709551615");

    [Fact]
    public void A_later_mass_cancel_sees_the_orders_that_came_and_went_since() =>
        Given("B 1:1 50 1", "B 1:2 49 1", "ALL 2")
        .When("S 2:1 50 1", "B 1:3 48 1", "ALL 1")
        .Expect("E 1:1 2:1 1 50 1", "B 1:3 48 1", "X 1:2", "X 1:3");

    [Fact]
    public void A_halt_refuses_orders_and_modifies_before_any_other_check() => Given("B 1 50 2", "HALT")
        .When("B 1 50 0", "M 1 50 0", "M 2 50 1", "RESUME", "M 1 50 1")
        .Expect("R 1 Halted", "R 1 Halted", "R 2 UnknownOrder", "M 1");

    [Fact]
    public void Cancels_and_expiry_work_during_a_halt() => Given("B 1 50 1", "B 2 50 1 until=5", "B 3 50 1", "HALT")
        .When("C 1", "NOW 5", "ALL 0")
        .Expect("X 1", "K 2 1 Expired", "X 3");
}
