using ActorExchange.Client;
using static ActorExchange.Tests.Playbacks.Recordings;

namespace ActorExchange.Tests.Playbacks;

public sealed class OtherTraderTests : PlaybackTest
{
    [Theory]
    [InlineData(30, "2 1 10 100000 -1", "| 10x70")]
    [InlineData(30, "2 1 50 100000 -1", "| 10x50")]
    [InlineData(30, "2 1 10 100000 -1; 2 1 10 100000 -1; 2 1 45 100000 -1; 2 1 5 100000 -1", "| 10x30")]
    [InlineData(100, "2 1 10 100000 -1", "|")]
    [InlineData(30, "3 1 100 100000 -1", "|")]
    [InlineData(30, "7 0 0 -1 -1; 2 1 50 100000 -1; 7 0 0 1 -1", "| 10x50")]
    public async Task A_reduction_leaves_the_smaller_of_what_is_left_here_and_in_the_recording(
        int taken, string later, string expected)
    {
        var (run, _) = await TradeAfterAsync("1 1 100 100000 -1", $"B 1 ACME 10 {taken}", later);

        Assert.Equal(expected, await run.ToTheEndAsync());
    }

    [Fact]
    public async Task The_fill_of_a_taken_order_goes_on_to_the_next_at_its_price_and_no_further()
    {
        var (run, _) = await TradeAfterAsync(
            "1 1 10 100000 -1; 1 2 4 100000 -1; 1 3 9 101000 -1", "B 1 ACME 10 10", "4 1 10 100000 -1");

        Assert.Equal(("| 10.1x9", 0), (await run.ToTheEndAsync(), run.Summary.SameFills));
        Assert.Equal("Buy 10x10, Buy 10x4", await TapeAsync(run.Client));
    }

    [Fact]
    public async Task A_trader_queues_behind_earlier_recorded_orders_and_ahead_of_later_ones()
    {
        var (run, alice) = await TradeAfterAsync(
            "1 1 10 100000 1", "B 1 ACME 10 5", "1 2 20 100000 1; 4 1 10 100000 1; 4 2 8 100000 1");

        await run.UpToRowAsync(3);
        Assert.Single(await alice.GetOrdersAsync());

        // Order 2 traded only 3 of its 8, but the recording has only 12 of it left.
        Assert.Equal(("10x12 |", 1), (await run.ToTheEndAsync(), run.Summary.SameFills));
        Assert.Equal("Sell 10x10, Sell 10x5, Sell 10x3", await TapeAsync(run.Client));
        Assert.Empty(await alice.GetOrdersAsync());
    }

    [Fact]
    public async Task An_order_that_the_recording_has_filled_goes_even_if_a_trader_got_the_fill()
    {
        var (run, _) = await TradeAfterAsync("1 1 10 100000 1", "B 1 ACME 10.05 10", "4 1 10 100000 1");

        Assert.Equal(("|", "Sell 10.05x10"), (await run.ToTheEndAsync(), await TapeAsync(run.Client)));
    }

    [Fact]
    public async Task A_recorded_order_trades_with_a_trader_in_its_way()
    {
        var (run, _) = await TradeAfterAsync("1 1 1 90000 1", "S 1 ACME 10 4", "1 2 10 101000 1; 2 2 5 101000 1");

        Assert.Equal(("10.1x5 9x1 |", "Buy 10x4"), (await run.ToTheEndAsync(), await TapeAsync(run.Client)));
    }

    [Fact]
    public async Task A_trader_with_a_better_price_gets_a_hidden_order_s_fill()
    {
        var (run, _) = await TradeAfterAsync("1 1 1 90000 1", "B 1 ACME 10 4", "5 0 6 95000 1");

        Assert.Equal(("9x1 |", "Sell 10x4, Sell 9.5x2"), (await run.ToTheEndAsync(), await TapeAsync(run.Client)));
        Assert.Single(await run.Client.GetOrdersAsync());
    }

    private async Task<(Stepper Run, ExchangeClient Alice)> TradeAfterAsync(
        string before, string order, string after)
    {
        var exchange = await StartAsync();
        var run = await StepAsync(exchange, Check(Lobster($"{before}; {after}")));
        var alice = await LogInAsync(exchange, "alice");
        await run.UpToRowAsync(before.Split(';').Length);
        await SendAsync(alice, order);
        return (run, alice);
    }
}
