using ActorExchange.Client;
using ActorExchange.Host.Playback;
using ActorExchange.Protocol;
using static ActorExchange.Tests.Playbacks.Recordings;

namespace ActorExchange.Tests.Playbacks;

public sealed class PlaybackCommandTests : PlaybackTest
{
    private const string Played =
        "Played 2 records of ACME (LOBSTER, without its orderbook file)\nFills: 1 of 1 came out the same\n";

    private static readonly string Flow = Lobster("1 1 5 100100 1; 4 1 2 100100 1");

    [Fact]
    public async Task It_plays_a_file_and_then_a_pipe_into_one_host()
    {
        var exchange = await StartAsync();
        var address = Listen(exchange);

        var first = await Bench.RunAsync("playback", Save(Flow.Bytes()), "--to", address);
        var second =
            await Bench.PipeAsync(Flow, "playback", "-", "--symbol", "ACME", "--speed", "max", "--to", address);

        Assert.Equal((0, Played, 0, Played), (first.Code, first.Output, second.Code, second.Output));
        Assert.Contains("Playing 2 records of ACME at speed 1\n", first.Errors);
        Assert.Single(await (await LogInAsync(exchange, "playback")).GetOrdersAsync());
    }

    [Fact]
    public async Task Ctrl_C_in_a_halt_resumes_trading_and_prints_the_summary()
    {
        var exchange = await StartAsync();
        var alice = await LogInAsync(exchange, "alice");
        var file = Save("1,1,1,5,100100,1\n1,7,0,0,-1,-1\n50000,7,0,0,1,-1\n50000,3,1,5,100100,1".Bytes());
        var playback = Bench.Start("playback", file, "--to", Listen(exchange));
        await Wait.UntilAsync(async () => (await alice.GetDepthAsync("ACME")).IsHalted);

        playback.Signal("INT");
        var (code, output, _) = await playback.ExitAsync();

        Assert.Equal((0, false), (code, (await alice.GetDepthAsync("ACME")).IsHalted));
        Assert.StartsWith("Stopped after 50%, at 00:00:01, of 4 records of ACME", output);
    }

    [Fact]
    public async Task A_lost_host_ends_it_even_in_a_pause()
    {
        var exchange = await StartAsync();
        var client = await LogInAsync(exchange, "playback");
        var run = await PlaybackRun.PrepareAsync(client, Check("1,1,1,5,100,1\n50000,3,1,5,100,1"));
        var playing = run.PlayAsync(new(1, TimeProvider.System), Silence, default);
        await Wait.UntilAsync(async () => await DepthAsync(client) != "|");

        await exchange.DisposeAsync();

        await Assert.ThrowsAsync<ExchangeException>(playing.Soon);
    }

    // In the real program, since it is its project file that makes .NET notice a missing end.
    [Theory]
    [InlineData(false, @":\d+: the gzip data is cut off\n$")]
    [InlineData(true, @": byte \d+: the gzip data is cut off\n$")]
    public async Task A_cut_off_gzip_is_played_as_far_as_it_goes_and_reported(bool isItch, string expected)
    {
        var ids = Enumerable.Range(1, 500);
        var whole = isItch
            ? Itch(string.Join(';', ids.Select(id => $"A {id} B {id} 100")))
            : Lobster(string.Join(';', ids.Select(id => $"1 {id} {id} 100 1"))).Bytes();
        var file = Save(whole.Gzipped()[..^200]);

        var (code, output, errors) =
            await Bench.RunAsync("playback", file, "--speed", "max", "--to", Listen(await StartAsync()));

        Assert.Equal(2, code);
        Assert.Matches(@"^Played 4\d\d records", output);
        Assert.Matches(expected, errors);
    }

    [Fact]
    public async Task A_damaged_gzip_is_not_played()
    {
        var packed = Flow.Bytes().Gzipped();
        packed[^6] ^= 0xFF;

        var (code, output, errors) = await Bench.RunAsync("playback", Save(packed), "--to", Listen(await StartAsync()));

        Assert.Equal((2, ""), (code, output));
        Assert.EndsWith("the gzip data is damaged\n", errors);
    }

    [Fact]
    public async Task Serve_plays_it_with_the_page_and_goes_on_serving()
    {
        var (host, address) = await Bench.ServeDurablyAsync(
            "--playback", Save(Flow.Bytes()), "--speed", "max", "--http-port", "0");
        await host.LinesAsync(2);
        using var http = new HttpClient { BaseAddress = new(await host.LoggedAsync(@"HTTP API are at (\S+)")) };
        await using (var alice = await ExchangeClient.ConnectAsync(address, new() { Account = "alice" }))
            Assert.Equal("10.01x3 |", await DepthAsync(alice));

        Assert.Contains("ACME", await http.GetStringAsync("/api/instruments"));
        host.Signal("TERM");
        var (code, output, errors) = await host.ExitAsync();

        Assert.Equal((0, Played), (code, output));
        Assert.Contains("Running in memory", errors);
    }

    [Theory]
    [InlineData("--playback none.csv", "none.csv: no such file")]
    [InlineData("--playback A_cut.csv", "A_cut.csv:2: the row has 2 of its 6 cells; it is the last line")]
    [InlineData("--playback A_cut.csv --speed 0", "--speed takes a number above 0")]
    [InlineData("--playback A_cut.csv --data here", "--playback runs a market of its own in memory")]
    [InlineData("--symbol A", "--symbol needs --playback")]
    public async Task Serve_does_not_start_on_bad_input(string arguments, string expected)
    {
        Bench.Write("A_cut.csv", "1,1,1,5,100,1;2,1");

        var (code, _, errors) =
            await Bench.RunAsync(["serve", "--port", "0", "--http-port", "0", .. arguments.Split()]);

        Assert.Equal(2, code);
        Assert.StartsWith($"exchange: {expected}", errors);
    }
}
