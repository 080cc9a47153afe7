using System.Globalization;
using System.Net.Sockets;

namespace ActorExchange.Tests.Commands;

public sealed class EngineTests : IDisposable
{
    private readonly Workbench bench = new();

    private string Path => bench.PathOf("s");

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("TERM")]
    [InlineData("INT")]
    public async Task It_prints_the_protocols_lines_and_a_signal_removes_the_socket(string signal)
    {
        var engine = bench.Start("engine", Path);
        using var client = await ConnectAsync();
        client.Send('S', 0, "12345678", 0, uint.MaxValue);
        client.Send('B', uint.MaxValue, "12345678", uint.MaxValue, 3);
        client.Send('B', 2, "goog", 5, 1);
        client.Send('S', 3, "GOOG", 5, 1);
        client.Send('C', 0);
        client.Send('C', 0);

        Assert.Equal(
            ["S 0 12345678 0 4294967295", "E 0 4294967295 1 0 3", "B 2 goog 5 1", "S 3 GOOG 5 1", "X 0 A", "X 0 R"],
            await engine.LinesAsync(6));
        var times = engine.Output.Split('\n')[..^1].Select(
            line => ulong.Parse(line.Split(' ')[^1], CultureInfo.InvariantCulture));
        Assert.Equal(times.Distinct().Order(), times);

        engine.Signal(signal);
        Assert.Equal(0, (await engine.ExitAsync()).Code);
        Assert.False(File.Exists(Path));
    }

    [Theory]
    [InlineData(new string[0], "X 1 R", "X 1 A")]
    [InlineData(new[] { "--any-cancel" }, "X 1 A", "X 1 R")]
    public async Task Only_the_sender_cancels_unless_anyone_may(string[] options, string stranger, string owner)
    {
        var engine = bench.Start(["engine", .. options, Path]);
        using var first = await ConnectAsync();
        using var second = await ConnectAsync();
        first.Send('B', 1, "A", 1, 1);
        await engine.LinesAsync(1);
        second.Send('C', 1);
        await engine.LinesAsync(2);
        first.Send('C', 1);

        Assert.Equal(["B 1 A 1 1", stranger, owner], await engine.LinesAsync(3));
    }

    [Theory]
    [InlineData("--help")]
    [InlineData("/h")]
    [InlineData("/?")]
    public async Task An_option_in_place_of_the_socket_is_no_path(string option)
    {
        var (code, output, _) = await bench.RunAsync("engine", option);

        Assert.Equal(0, code);
        Assert.Contains("--two-timestamps", output);
    }

    [Fact]
    public async Task The_2022_form_has_a_received_and_a_completed_time()
    {
        var engine = bench.Start("engine", "--two-timestamps", Path);
        using var client = await ConnectAsync();
        client.Send('B', 1, "A", 2, 3);
        await engine.LinesAsync(1);

        var words = engine.Output.TrimEnd().Split(' ');
        Assert.Equal(["B", "1", "A", "2", "3"], words[..^2]);
        Assert.InRange(
            long.Parse(words[5], CultureInfo.InvariantCulture), 1, long.Parse(words[6], CultureInfo.InvariantCulture));
    }

    [Fact]
    public async Task A_bad_order_is_logged_and_changes_nothing()
    {
        var engine = bench.Start("engine", Path);
        using var client = await ConnectAsync();
        client.Send('B', 1, "A", 1, 0);
        client.Send('B', 1, "A\nB", 1, 1);
        client.Send('B', 1, "NINECHARS", 1, 1);
        client.Send('B', 1, "A", 1, 1);
        client.Send('S', 1, "A", 1, 1);
        client.Send('C', 1);

        Assert.Equal(["B 1 A 1 1", "X 1 A"], await engine.LinesAsync(2));
        await engine.LoggedAsync("(?s)count is 0.*symbol is not.*symbol is not.*duplicate-id");
    }

    [Fact]
    public async Task A_bad_or_half_sent_frame_harms_only_its_own_connection()
    {
        var engine = bench.Start("engine", Path);
        using var good = await ConnectAsync();
        using var bad = await ConnectAsync();
        var split = CourseClient.Frame('S', 3, "A", 1, 2);
        good.Socket.Send(split[..11]);
        using (var half = await ConnectAsync())
            half.Socket.Send(
                [.. CourseClient.Frame('B', 1, "A", 2, 1), .. CourseClient.Frame('B', 8, "A", 1, 1)[..20]]);
        bad.Socket.Send(
            [.. CourseClient.Frame('B', 2, "A", 1, 1), .. CourseClient.Frame('Q', 0), .. CourseClient.Frame('C', 2)]);
        await engine.LinesAsync(2);
        good.Socket.Send(split[11..]);

        Assert.True(await bad.IsClosedAsync());
        Assert.Equal(["E 1 3 1 2 1", "E 2 3 1 1 1"], (await engine.LinesAsync(4))[2..]);
        await engine.LoggedAsync("closed 20 bytes into a command");
    }

    [Fact]
    public async Task A_connection_past_the_limit_is_refused()
    {
        bench.Write("limit.conf", "exchange.limits.connections = 1");
        var engine = bench.Start("engine", "--config", "limit.conf", Path);
        using var first = await ConnectAsync();
        using var second = await ConnectAsync();

        Assert.True(await second.IsClosedAsync());
        first.Send('C', 1);
        Assert.Equal(["X 1 R"], await engine.LinesAsync(1));
        await engine.LoggedAsync("exchange.limits.connections");
    }

    [Fact]
    public async Task A_stale_socket_is_replaced_but_a_live_one_is_not()
    {
        var killed = bench.Start("engine", Path);
        (await ConnectAsync()).Dispose();
        killed.Kill();
        Assert.True(File.Exists(Path));

        var live = bench.Start("engine", Path);
        (await ConnectAsync()).Dispose();
        Assert.Equal(
            (1, "", $"exchange: cannot listen on {Path}: another program is listening there\n"),
            await bench.RunAsync("engine", Path));

        using var client = await ConnectAsync();
        client.Send('C', 1);
        Assert.Equal(["X 1 R"], await live.LinesAsync(1));
    }

    [Theory]
    [InlineData("")]
    [InlineData("notes")]
    public async Task Any_other_file_is_left_alone(string content)
    {
        bench.Write("s", content);

        Assert.Equal(
            (1, "", $"exchange: cannot listen on {Path}: it exists, and is not a socket\n"),
            await bench.RunAsync("engine", Path));
        Assert.Equal(content, await File.ReadAllTextAsync(Path));
    }

    [Fact]
    public async Task A_closed_output_stops_it_with_one_line()
    {
        var engine = bench.Start(["engine", Path], closeOutput: true);
        using var client = await ConnectAsync();
        client.Socket.Send(CourseClient.Frame('C', 1), SocketFlags.None);

        Assert.Equal((1, "", "exchange: cannot write to standard output: Broken pipe\n"), await engine.ExitAsync());
        Assert.False(File.Exists(Path));
    }

    private Task<CourseClient> ConnectAsync() => CourseClient.ConnectAsync(Path);
}
