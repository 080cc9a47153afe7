using ActorExchange.Grader.Scripts;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Tests;

public class ScriptParserTests
{
    [Fact]
    public void Each_thread_gets_the_lines_that_name_it()
    {
        var script = Given.Script("# note;;4;0,2-3 o;2 B 7 ACME 100 5;0-1 .;s 20;3 w 7;2 C 7;0 x");

        Assert.Equal(
            ["Connect Barrier Sleep Disconnect", "Barrier Sleep", "Connect Send Sleep Send", "Connect Sleep Wait"],
            script.Threads.Select(steps => string.Join(' ', steps.Select(step => step.Kind))));
        Assert.Equal([2], script.Barriers);
        Assert.Equal(
            ["script:5 B 7 ACME 100 5", "script:9 C 7"], script.Commands.Select(sent => $"{sent.Place} {sent}"));
    }

    [Fact]
    public void Tabs_spaces_letter_case_and_comments_change_nothing()
    {
        var clean = Given.Script("2;0,1 o;0 B 1 Ab 9 5;1 S 2 #1 9 5;s 3;w 1;0 C 1;x");
        var messy = Given.Script(" 2 # two;0, 1\tO;0  b 1\tAb 9 5 ;1 s 2 #1 9 5# sell;s 3 # nap;\tW 1;0 c 1;X");

        Assert.Equal(clean.Commands, messy.Commands);
        Assert.Equal(clean.Threads, messy.Threads);
    }

    [Theory]
    [InlineData("# nothing", "script: there is no script or command in it")]
    [InlineData("o;B 1 A 1 1", "script:1: expected the number of threads, or a command (B, S or C), but found 'o'")]
    [InlineData("0", "script:1: expected the number of threads from 1 to 1024, but found '0'")]
    [InlineData("1025", "script:1: expected the number of threads from 1 to 1024, but found '1025'")]
    [InlineData("0 o", "script:1: expected the number of threads from 1 to 1024, but found '0'")]
    [InlineData("2;2 o", "script:2: there is no thread 2: the script has threads 0 to 1")]
    [InlineData("2;1-0 o", "script:2: expected threads such as 3 or 0,2,4-7, but found '1-0'")]
    [InlineData("2;0,,1 o", "script:2: expected threads such as 3 or 0,2,4-7, but found '0,,1'")]
    [InlineData("1;o;Q 1", "script:3: expected o, x, B, S, C, ., s or w, but found 'Q'")]
    [InlineData("1;o;B 1 A 1", "script:3: expected a count from 1 to 4294967295, but the line ends")]
    [InlineData("1;o;B 1 A 1 0", "script:3: expected a count from 1 to 4294967295, but found '0'")]
    [InlineData("1;o;B 1 A 1.5 1", "script:3: expected a price from 0 to 4294967295, but found '1.5'")]
    [InlineData("1;o;C 4294967296", "script:3: expected an order id from 0 to 4294967295, but found '4294967296'")]
    [InlineData("1;o;S 100", "script:3: expected a symbol of 1 to 8 printable ASCII characters, but the line ends")]
    [InlineData("1;o;B 1 É 1 1", "script:3: expected a symbol of 1 to 8 printable ASCII characters, but found 'É'")]
    [InlineData("1;o;B 1 ABCDEFGHI 1 1", "script:3: expected a symbol of 1 to 8 printable ASCII characters")]
    [InlineData("1;o;B 1 A 1 1 IOC", "script:3: expected the end of the line, but found 'IOC'")]
    [InlineData("1;s 600001", "script:2: expected milliseconds from 0 to 600000, but found '600001'")]
    [InlineData("1;B 1 A 1 1", "script:2: thread 0 sends while it is not connected")]
    [InlineData("1;o;o", "script:3: thread 0 is already connected")]
    [InlineData("1;x", "script:2: thread 0 disconnects while it is not connected")]
    [InlineData("1;o;B 1 A 1 1;S 1 A 1 1", "script:4: order id 1 is already used at script:3")]
    [InlineData("2;o;B 1 A 1 1", "script:3: several threads would send order 1")]
    [InlineData("1;o;C 1;B 1 A 1 1", "script:3: thread 0 cancels order 1, which no earlier line sends")]
    [InlineData("2;o;0 B 1 A 1 1;1 C 1", "script:4: thread 1 cancels order 1, which another connection sends")]
    [InlineData("1;o;B 1 A 1 1;x;o;C 1", "script:6: thread 0 cancels order 1, which another connection sends")]
    [InlineData("1;o;w 9", "script:3: thread 0 would wait for order 9 for ever: no line sends it")]
    [InlineData("1;o;w 1;B 1 A 1 1", "script:3: thread 0 would wait for order 1 for ever: line 4 sends it, but")]
    [InlineData("2;o;0 w 1;.;1 B 1 A 1 1", "script:3: thread 0 would wait for order 1 for ever: line 5 sends it")]
    [InlineData("2;o;0 w 2;1 w 1;0 B 1 A 1 1;1 B 2 A 1 1", "script:3: thread 0 would wait for order 2 for ever")]
    public void A_bad_script_is_refused_with_its_line_and_cause(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Given.Script(text)).Message);

    [Fact]
    public void A_script_past_the_bound_on_steps_is_refused()
    {
        var text = "1000" + string.Concat(Enumerable.Repeat(";s 0", Script.MaxSteps / 1000 + 1));

        var error = Assert.Throws<InputException>(() => Given.Script(text));

        Assert.Equal("script:10002: the clients have more than 10,000,000 steps in all", error.Message);
    }

    [Fact]
    public void A_thread_may_wait_for_an_order_that_a_later_line_sends() =>
        Assert.Single(Given.Script("2;o;0 w 1;1 B 1 A 1 1;.").Commands);

    [Fact]
    public void A_foreign_cancel_is_read_when_any_client_may_cancel()
    {
        using var reader = Given.Reader("2;o;0 B 1 A 1 1;1 C 1", "script");

        Assert.Equal([0, 1], new ScriptParser(anyClientMayCancel: true).Read(reader)!.Commands.Select(c => c.Client));
    }

    [Fact]
    public void Command_files_become_clients_that_start_together()
    {
        var script = Given.CommandFiles("B 1 A 9 5;C 2", "# other;s 2 A 9 5");

        Assert.Equal(
            ["0 client0:1 B 1 A 9 5", "0 client0:2 C 2", "1 client1:2 S 2 A 9 5"],
            script.Commands.Select(sent => $"{sent.Client} {sent.Place} {sent}"));
        Assert.Equal([2], script.Barriers);
        Assert.All(script.Threads, steps => Assert.Equal(StepKind.Barrier, steps[1].Kind));
    }

    [Fact]
    public void Command_files_may_not_share_an_order_id() => Assert.Equal(
        "client1:1: order id 1 is already used at client0:1",
        Assert.Throws<InputException>(() => Given.CommandFiles("B 1 A 9 5", "S 1 A 9 5")).Message);
}
