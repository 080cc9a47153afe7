using ActorExchange.Grader.Checking;
using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Tests;

public class CheckerTests
{
    private const string TwoSells = "1;o;S 1 A 9 5;S 2 A 9 5;B 3 A 9 5";
    private const string OneTrade = "1;o;S 1 A 9 5;B 2 A 10 5";
    private const string OneCancel = "1;o;B 1 A 9 5;C 1";

    [Theory]
    [InlineData("known-command", "1;o;B 1 A 9 5", "B 2 A 9 5 1")]
    [InlineData("known-command", "1;o;B 1 A 9 5", "B 1 A 9 5 1;X 1 A 2")]
    [InlineData("answered-once", "1;o;B 1 A 9 5", "B 1 A 9 5 1;B 1 A 9 5 2")]
    [InlineData("answered-once", OneTrade, "S 1 A 9 5 1;E 1 2 1 9 5 2;B 2 A 10 0 3")]
    [InlineData("answered-once", OneCancel, "B 1 A 9 5 1;X 1 A 2;X 1 R 3")]
    [InlineData("all-answered", OneCancel, "B 1 A 9 5 1")]
    [InlineData("all-answered", "1;o;S 1 A 9 5;B 2 A 9 8", "S 1 A 9 5 1;E 1 2 1 9 5 2")]
    [InlineData("client-order", "1;o;B 1 A 9 5;B 2 Z 9 5", "B 1 A 9 5 2;B 2 Z 9 5 1")]
    [InlineData("client-order", OneCancel, "X 1 R 1;B 1 A 9 5 2")]
    [InlineData("rest-as-sent", "1;o;B 1 A 9 5", "S 1 A 9 5 1")]
    [InlineData("rest-as-sent", "1;o;B 1 A 9 5", "B 1 a 9 5 1")]
    [InlineData("rest-as-sent", "1;o;B 1 A 9 5", "B 1 A 8 5 1")]
    [InlineData("rest-count", "1;o;S 1 A 9 5;B 2 A 9 8", "S 1 A 9 5 1;E 1 2 1 9 5 2;B 2 A 9 8 3")]
    [InlineData("no-crossed-book", OneTrade, "S 1 A 9 5 1;B 2 A 10 5 2")]
    [InlineData("no-crossed-book", "1;o;B 1 A 9 5;S 2 A 9 5", "B 1 A 9 5 1;S 2 A 9 5 2")]
    [InlineData("trade-with-resting", OneTrade, "S 1 A 9 5 1;E 7 2 1 9 5 2")]
    [InlineData("trade-with-resting", "1;o;S 1 A 9 5;B 2 Z 9 5", "S 1 A 9 5 1;E 1 2 1 9 5 2")]
    [InlineData("trade-with-resting", "1;o;S 1 A 9 5;S 2 A 9 5", "S 1 A 9 5 1;E 1 2 1 9 5 2")]
    [InlineData("trade-with-resting", OneCancel + ";S 2 A 9 5", "B 1 A 9 5 1;X 1 A 2;E 1 2 1 9 5 3")]
    [InlineData("limit-price", "1;o;S 1 A 9 5;B 2 A 8 5", "S 1 A 9 5 1;E 1 2 1 9 5 2")]
    [InlineData("price-priority", "1;o;S 1 A 9 5;S 2 A 8 5;B 3 A 9 5", "S 1 A 9 5 1;S 2 A 8 5 2;E 1 3 1 9 5 3")]
    [InlineData("price-priority", "1;o;B 1 A 8 5;B 2 A 9 5;S 3 A 8 5", "B 1 A 8 5 1;B 2 A 9 5 2;E 1 3 1 8 5 3")]
    [InlineData("time-priority", TwoSells, "S 1 A 9 5 1;S 2 A 9 5 2;E 2 3 1 9 5 3")]
    [InlineData("time-priority", TwoSells, "S 1 A 9 5 0;S 2 A 9 5 0;E 2 3 1 9 5 0")]
    [InlineData("trade-price", OneTrade, "S 1 A 9 5 1;E 1 2 1 10 5 2")]
    [InlineData("trade-count", OneTrade, "S 1 A 9 5 1;E 1 2 1 9 6 2")]
    [InlineData("trade-count", OneTrade, "S 1 A 9 5 1;E 1 2 1 9 4 2;B 2 A 10 1 3")]
    [InlineData("execution-id", OneTrade, "S 1 A 9 5 1;E 1 2 0 9 5 2")]
    [InlineData("cancel-accepted", OneTrade + ";C 1", "S 1 A 9 5 1;E 1 2 1 9 5 2;X 1 A 3")]
    [InlineData("cancel-accepted", OneCancel + ";C 1", "B 1 A 9 5 1;X 1 A 2;X 1 A 3")]
    [InlineData("cancel-rejected", OneCancel, "B 1 A 9 5 1;X 1 R 2")]
    public void A_wrong_output_is_refused_by_the_name_of_its_rule(string rule, string script, string output) =>
        Assert.StartsWith($"rule {rule}: ", Check(Given.Script(script), output)?.ToString());

    [Theory]
    [InlineData(OneTrade, "E 1 2 1 9 5 2;S 1 A 9 5 1")]
    [InlineData(OneTrade, "E 1 2 1 9 5 7;S 1 A 9 5 7")]
    [InlineData(OneTrade, "S 1 A 9 5 20 21;E 1 2 1 9 5 10 22")]
    [InlineData("1;o;B 1 A 9 5;x;o;B 2 A 9 5", "B 2 A 9 5 1;B 1 A 9 5 2")]
    [InlineData("2;o;0 S 1 A 9 5;1 S 2 A 9 5;0 B 3 A 9 5", "S 1 A 9 5 1;S 2 A 9 5 1;E 2 3 1 9 5 2")]
    [InlineData("2;o;0 S 1 A 9 5;1 S 2 A 8 5;0 B 3 A 9 5", "S 1 A 9 5 1;S 2 A 8 5 2;E 1 3 1 9 5 2")]
    public void Every_history_that_the_times_allow_is_accepted(string script, string output) =>
        Assert.Null(Check(Given.Script(script), output));

    [Fact]
    public void Only_the_owner_cancels_unless_any_client_may()
    {
        var script = Given.CommandFiles("B 1 A 9 5", "C 1");
        var anyone = new CheckOptions { AnyClientMayCancel = true };

        Assert.StartsWith("rule cancel-owner: ", Check(script, "B 1 A 9 5 1;X 1 A 2")?.ToString());
        Assert.Null(Check(script, "B 1 A 9 5 1;X 1 R 2"));
        Assert.Null(Check(script, "B 1 A 9 5 1;X 1 A 2", anyone));
        Assert.Equal(Rule.CancelRejected, Check(script, "B 1 A 9 5 1;X 1 R 2", anyone)?.Rule);
    }

    [Fact]
    public void The_bare_protocol_lets_a_cancel_change_places_but_not_an_order()
    {
        var script = Given.Script(OneCancel + ";B 2 Z 9 5");
        var bare = new CheckOptions { CancelsInOrder = false };

        Assert.Null(Check(script, "B 1 A 9 5 1;B 2 Z 9 5 2;X 1 A 3", bare));
        Assert.Equal(Rule.ClientOrder, Check(script, "B 1 A 9 5 1;B 2 Z 9 5 2;X 1 A 3")?.Rule);
        Assert.Equal(Rule.ClientOrder, Check(script, "B 2 Z 9 5 1;B 1 A 9 5 2;X 1 A 3", bare)?.Rule);
    }

    [Fact]
    public void A_failure_shows_the_rule_both_lines_and_the_book() => Assert.Equal(
        """
        rule time-priority: order 1 rested before order 2
        output line 4: E 2 3 1 9 5 40
        script:6: B 3 A 9 5
        book A, best first:
          sells: 5 at 9 (id 1), 5 at 9 (id 2)
          buys:  2 at 7 (id 4)
        """,
        Check(
            Given.Script("1;o;S 1 A 9 5;S 2 A 9 5;B 4 A 7 2;B 3 A 9 5"),
            "S 1 A 9 5 10;S 2 A 9 5 20;B 4 A 7 2 30;E 2 3 1 9 5 40")?.ToString());

    [Theory]
    [InlineData("")]
    [InlineData("listening on /tmp/socket now")]
    [InlineData("B 1 A 9 5")]
    [InlineData("B 1 A 9 5 1 2 3")]
    [InlineData("B 1 A -9 5 1")]
    [InlineData("b 1 A 9 5 1")]
    [InlineData("E 1 2 1 9 5")]
    [InlineData("E 1 2 1 9 5 1 2 3 4")]
    [InlineData("X 1 Y 1")]
    [InlineData("X 1 A 1.5")]
    public void Other_text_is_no_output_line(string text) => Assert.Null(OutputLine.Parse(text, 1));

    [Fact]
    public void The_grader_uses_nothing_of_the_matching_library()
    {
        var references = typeof(Checker).Assembly.GetReferencedAssemblies().Select(assembly => assembly.Name).ToList();

        Assert.Contains("ActorExchange.Protocol", references);
        Assert.DoesNotContain(typeof(Matching.Side).Assembly.GetName().Name, references);
    }

    private static Violation? Check(Script script, string output, CheckOptions? options = null) =>
        Checker.Check(script, Given.Output(output), options ?? new()).Violation;
}
