using System.Runtime.Versioning;
using System.Text;
using ActorExchange.Client;

namespace ActorExchange.Tests.Replay;

[UnsupportedOSPlatform("windows")]
public sealed class ReplayCommandTests : IDisposable
{
    private const string Trade = "2;o;0 S 1 ACME 100 5;1 w 1;1 B 2 ACME 101 8;0 w 2;0 C 1";

    private readonly Workbench bench = new();

    public ReplayCommandTests() => bench.Write("trade.in", Trade);

    [Fact]
    public async Task A_folder_means_its_scripts_however_they_were_saved()
    {
        File.WriteAllText(bench.PathOf("wide.IN"), Trade.Replace(";", "\r\n"), Encoding.Unicode);
        bench.Write("notes.txt", "not a script");

        var (code, output, errors) = await bench.RunAsync("replay", ".", "--repeat", "3");

        Assert.Equal((0, ""), (code, errors));
        Assert.Matches(
            @"^PASS ./trade.in \(3 runs of 3 commands, .*\nPASS ./wide.IN .*\n2 passed, 0 failed\n$", output);
    }

    [Fact]
    public async Task Command_files_run_together_as_one_case()
    {
        bench.Write("ann.txt", "B 1 ACME 100 5;C 2;C 9");
        bench.Write("bob.txt", "S 2 ACME 101 5;C 1;C 2");

        var (code, output, _) = await bench.RunAsync("replay", "ann.txt", "bob.txt");

        Assert.Equal(0, code);
        Assert.StartsWith("PASS ann.txt + bob.txt (6 commands, ", output);
    }

    [Fact]
    public async Task A_bad_script_exits_2_with_its_line_and_the_others_still_run()
    {
        bench.Write("bad.in", "1;o;B 1 ACME ten 5");

        var result = await bench.RunAsync("replay", "--quiet", "bad.in", "missing.in", "trade.in");

        Assert.Equal(
            (2,
            "1 passed, 0 failed, 2 refused\n",
            "exchange: bad.in:3: expected a price from 0 to 4294967295, but found 'ten'\n"
            + "exchange: missing.in: no such file\n"),
            result);
    }

    [Theory]
    [InlineData("replay trade.in --repeat 0", "--repeat takes a number from 1")]
    [InlineData("replay trade.in --engine trade.in", "cannot run the engine trade.in: it is not executable")]
    [InlineData("replay trade.in --engine a --to b:1", "give --engine or --to, not both")]
    [InlineData("replay trade.in --to nowhere", "--to: 'nowhere' is not an address")]
    [InlineData("generate --prices cheap", "--prices takes a range")]
    [InlineData("generate --mix 0:0:1", "--mix must have some buys or sells")]
    [InlineData("generate --count 2", "--count needs --out")]
    public async Task Bad_options_exit_2_with_one_line(string arguments, string cause)
    {
        var (code, output, errors) = await bench.RunAsync(arguments.Split(' '));

        Assert.Equal((2, ""), (code, output));
        Assert.StartsWith($"exchange: {cause}", Assert.Single(errors.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task Generated_scripts_repeat_by_seed_and_pass()
    {
        await bench.RunAsync("generate", "--seed", "5", "--count", "3", "--out", "cases", "--orders", "200");
        var printed = await bench.RunAsync("generate", "--seed", "6", "--orders", "200");

        Assert.Equal(printed.Output, File.ReadAllText(bench.PathOf("cases/seed-6.in")));
        Assert.Equal((0, "3 passed, 0 failed\n", ""), await bench.RunAsync("replay", "--quiet", "cases"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--two-timestamps")]
    public async Task The_engine_program_passes_in_both_editions(string option)
    {
        bench.WriteEngine("real", $"engine \"$1\" {option}");
        var race = Path.Combine(Workbench.Scenarios, "cancels-racing-fills.in");

        var result = await bench.RunAsync(
            "replay", race, "--engine", "real", "--strict", "--quiet", "--timeout", "60");

        Assert.Equal((0, "1 passed, 0 failed\n", ""), result);
    }

    [Fact]
    public async Task A_wrong_engine_exits_1_with_the_rule_the_lines_and_the_book()
    {
        bench.WriteEngine("wrong", "engine \"$1\" | while read -r line;do echo \"$line\" | sed '/^E/s/100/101/';done");

        var (code, output, _) = await bench.RunAsync("replay", "trade.in", "--engine", "wrong", "--timeout", "60");

        Assert.Equal(1, code);
        Assert.StartsWith(
            "FAIL trade.in\n  rule trade-price: order 1 rests at 100, not 101\n  output line 2: E", output);
        Assert.EndsWith("sells: 5 at 100 (id 1)\n    buys:  none\n0 passed, 1 failed\n", output);
    }

    [Fact]
    public async Task Runs_on_one_host_keep_apart_and_leave_no_orders()
    {
        var (_, address) = await bench.ServeAsync();
        var extremes = Path.Combine(Workbench.Scenarios, "extreme-values.in");

        var result = await bench.RunAsync(
            "replay", "trade.in", extremes, "--to", address, "--repeat", "2", "--quiet", "--timeout", "60");

        Assert.Equal((0, "2 passed, 0 failed\n", ""), result);
        await using var client = await ExchangeClient.ConnectAsync(address, new() { Account = "replay" });
        Assert.Equal(2 * 4, (await client.GetInstrumentsAsync()).Count);
        Assert.Empty(await client.GetOrdersAsync());
    }

    [Fact]
    public async Task A_host_that_rejects_an_order_fails_the_run_with_its_reason()
    {
        bench.Write("listed.conf", "exchange.listed-only = on");
        var (_, address) = await bench.ServeAsync("--config", "listed.conf");

        var (code, output, _) = await bench.RunAsync("replay", "trade.in", "--to", address, "--timeout", "60");

        Assert.Equal(1, code);
        Assert.Contains("rule engine-fault: the host rejected order 1: symbol", output);
    }

    public void Dispose() => bench.Dispose();
}
