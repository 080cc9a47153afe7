using System.Text;

namespace ActorExchange.Tests.Commands;

public sealed class RunTests : IDisposable
{
    private readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task It_prints_every_accounts_reports_in_command_order()
    {
        var (code, output, errors) = await bench.PipeAsync(
            "@x S 1 A 100 5;@y S 1 B 7 1;B 1 A 100 2;@y C 1;@y C 1;B 2 A 99 1;P;P B;@x C *", "run");

        Assert.Equal((0, ""), (code, errors));
        Assert.Equal(
            [
                "S 1 A 100 5", "S 1 B 7 1", "E 1 1 1 100 2", "X 1 A", "X 1 R", "B 2 A 99 1",
                "# B 2 A 99 1", "# S 1 A 100 3 @x", "# no resting orders", "X 1 A",
            ],
            RunningProgram.WithoutTimes(output));
    }

    [Fact]
    public async Task A_typed_line_is_answered_before_the_next_is_read()
    {
        var run = bench.Start("run");
        await run.Input.WriteAsync("B 1 A 1 1\r\n# a comment\r\n");

        Assert.Equal(["B 1 A 1 1"], await run.LinesAsync(1));
    }

    [Fact]
    public async Task A_bad_line_is_named_and_the_others_still_run()
    {
        bench.Write("orders.txt", $"B 1 A 1 1;B 2 A 1,5 1;{new string('x', 5000)};C 1");

        var (code, output, errors) = await bench.RunAsync("run", "orders.txt");

        Assert.Equal(["B 1 A 1 1", "X 1 A"], RunningProgram.WithoutTimes(output));
        Assert.Equal(
            "orders.txt:2: the price '1,5' is not a number like 100 or 185.25\n"
            + "orders.txt:3: the line is longer than 4096 characters\n",
            errors);
        Assert.Equal(2, code);
    }

    [Fact]
    public async Task A_sheet_runs_on_settings_from_two_files_and_its_doubtful_row_is_named()
    {
        bench.Write("my.conf", "exchange { limits { symbols = 1e3 }, include \"listed.conf\" }");
        bench.Write("listed.conf", "instruments.A { tick = 1e-2, tick = ${?EXCHANGE_TEST_UNSET} }");
        bench.Write("orders.csv", "Qty,Price,Symbol,Side,Id;5,1.25,A,Sell,1;\"1,000\",1.25,A,Buy,2;2,MKT,A,Buy,3");

        var (code, output, errors) = await bench.RunAsync("run", "orders.csv", "--config", "my.conf");

        Assert.Equal(["S 1 A 1.25 5", "E 1 3 1 1.25 2"], RunningProgram.WithoutTimes(output));
        Assert.StartsWith("orders.csv:3: the quantity '1,000' can be read in two ways", errors);
        Assert.Equal((2, 1), (code, errors.Count('\n')));
    }

    [Theory]
    [InlineData("@zo\u00EB C 1", "not UTF-8: save the file as UTF-8)")]
    [InlineData("PK\u0003\u0004\nC 1\nx", "save the sheet as CSV")]
    [InlineData("\u00D0\u00CF\u0011\u00E0\u00A1\u00B1\nC 1\nx", "save the sheet as CSV")]
    public async Task A_file_that_was_saved_the_wrong_way_is_told_the_right_one(string bytes, string advice)
    {
        await File.WriteAllTextAsync(bench.PathOf("orders"), bytes, Encoding.Latin1);

        var (code, output, errors) = await bench.RunAsync("run", "orders");

        Assert.EndsWith($"{advice}\n", errors);
        Assert.Equal((2, "", 1), (code, output, errors.Count('\n')));
    }

    [Fact]
    public async Task Files_saved_on_Windows_read_like_clean_ones()
    {
        await File.WriteAllTextAsync(bench.PathOf("orders.txt"), "b\t1  BRK.B 0.25\t2 \r\nc 1\r\n", Encoding.Unicode);
        await File.WriteAllTextAsync(
            bench.PathOf("my.conf"), "exchange.instruments {\r\n\"BRK.B\" { tick = 0.05 }\r\n}", Encoding.Unicode);

        var (code, output, _) = await bench.RunAsync("run", "orders.txt", "--config", "my.conf");

        Assert.Equal(["B 1 BRK.B 0.25 2", "X 1 A"], RunningProgram.WithoutTimes(output));
        Assert.Equal(0, code);
    }

    [Theory]
    [InlineData("exchange {;listed-only = on", "my.conf:1: the '}' that closes this is missing")]
    [InlineData("exchnage.listed-only = on", "my.conf: unknown setting 'exchnage'")]
    [InlineData("exchange.limits.symbols = many", "exchange.limits.symbols: 'many' is not a whole number")]
    [InlineData("akka.actor.deployment.a = 5", "a setting under akka is wrong: one is empty, or is a single value")]
    [InlineData("akka.scheduler.implementation = x", "a setting under akka is wrong: Could not resolve type 'x'")]
    public async Task A_bad_settings_file_is_one_clear_line(string settings, string cause)
    {
        bench.Write("my.conf", settings);

        var (code, _, errors) = await bench.RunAsync("run", "--config", "my.conf");

        Assert.StartsWith($"exchange: {cause}", errors);
        Assert.Equal((2, 1), (code, errors.Count('\n')));
    }

    [Fact]
    public async Task A_missing_file_is_one_clear_line() =>
        Assert.Equal((2, "", "exchange: nowhere.txt: no such file\n"), await bench.RunAsync("run", "nowhere.txt"));

    [Fact]
    public async Task A_closed_output_stops_it_while_it_waits_for_input()
    {
        var run = bench.Start(["run"], closeOutput: true);
        await run.Input.WriteLineAsync("B 1 A 1 1");

        Assert.Equal((1, "", "exchange: cannot write to standard output: Broken pipe\n"), await run.ExitAsync());
    }
}
