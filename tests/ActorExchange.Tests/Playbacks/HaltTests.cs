using ActorExchange.Matching;
using static ActorExchange.Tests.Playbacks.Recordings;

namespace ActorExchange.Tests.Playbacks;

public sealed class HaltTests : PlaybackTest
{
    private const string Book = "1 1 10 100000 1; 1 2 10 101000 -1";
    private const string Halt = "7 0 0 -1 -1", Quote = "7 0 0 0 -1", Resume = "7 0 0 1 -1";

    [Fact]
    public async Task A_halt_stops_other_traders_and_its_adds_and_reductions_wait_for_the_resume()
    {
        var exchange = await StartAsync();
        var alice = await LogInAsync(exchange, "alice");
        var run = await StepAsync(exchange, Check(Lobster(
            $"{Book}; {Halt}; 2 1 4 100000 1; 1 3 5 99000 1; 3 2 10 101000 -1; {Resume}")));

        Assert.Equal("10x10 |", await run.UpToRowAsync(6));
        Assert.Equal(["R 1 halted"], await SendAsync(alice, "S 1 ACME 10 1"));
        Assert.Equal("10x6 9.9x5 |", await run.ToTheEndAsync());
        Assert.False((await alice.GetDepthAsync("ACME")).IsHalted);
    }

    [Fact]
    public async Task A_quoting_period_is_a_call_in_which_the_book_may_cross()
    {
        var run = await StepAsync(await StartAsync(), Check(Lobster(
            $"{Book}; {Halt}; {Quote}; 1 3 4 102000 1; {Resume}; 4 3 4 102000 1; 4 2 4 101000 -1")));

        Assert.Equal("10.2x4 10x10 | 10.1x10", await run.UpToRowAsync(5));
        Assert.Equal(TradingPhase.Call, (await run.Client.GetDepthAsync("ACME")).Phase);
        Assert.Equal("10x10 | 10.1x10", await run.UpToRowAsync(6));
        Assert.Equal("", await TapeAsync(run.Client));
        Assert.Equal("10x10 | 10.1x6", await run.ToTheEndAsync());
    }

    [Theory]
    [InlineData(Halt)]
    [InlineData(Quote)]
    [InlineData($"{Quote}; {Halt}")]
    public async Task A_recording_that_ends_in_a_halt_leaves_the_instrument_trading(string ending)
    {
        var client = await LogInAsync(await StartAsync(), "playback");

        var summary = await PlayAsync(client, Check(Lobster($"{Book}; {ending}; 1 3 5 99000 1; 1 4 1 101000 1")));

        Assert.True(await client.GetDepthAsync("ACME") is { IsHalted: false, Phase: TradingPhase.Continuous });
        Assert.Equal(("10x10 9.9x5 | 10.1x10", ""), (await DepthAsync(client), await TapeAsync(client)));
        Assert.Contains("Halts: 1; the last had not ended, so trading was resumed", summary.ToString());
        Assert.Contains("Orders still held back, since they cross the book: 1", summary.ToString());
    }

    [Fact]
    public async Task An_order_that_locks_the_recorded_book_is_held_until_it_no_longer_does()
    {
        var run = await StepAsync(await StartAsync(), Check(Itch("A 1 S 10 101000; A 2 B 8 101000; X 2 3; D 1")));

        Assert.Equal("| 10.1x10", await run.UpToRecordAsync(3));
        Assert.Equal(("10.1x5 |", ""), (await run.ToTheEndAsync(), await TapeAsync(run.Client)));
    }
}
