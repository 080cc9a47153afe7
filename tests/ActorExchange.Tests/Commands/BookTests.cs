using ActorExchange.Client;
using ActorExchange.Host.Text;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Commands;

public sealed class BookTests : ExchangeTest
{
    [Fact]
    public async Task In_a_pipe_it_prints_plain_levels_and_then_each_change()
    {
        using var bench = new Workbench();
        var exchange = await StartAsync();
        var (address, trader) = (Listen(exchange), await LogInAsync(exchange, "trader"));
        await SendAsync(trader, "S 1 A 102 1;S 2 A 101 50 show=5;B 3 A 99 2");
        const string Snapshot = "book A trading\nask 102 1\nask 101 5\nbid 99 2\n";

        Assert.Equal((0, Snapshot, ""), await bench.RunAsync("book", "A", "--to", address));

        var watch = bench.Start("book", "A", "--watch", "--to", address);
        await watch.LinesAsync(4);
        await SendAsync(trader, "B 4 A 101 2");
        Assert.Equal((0, "", "A is halted.\n"), await bench.RunAsync("halt", "A", "--to", address));
        await watch.LinesAsync(7);
        watch.Signal("TERM");
        Assert.Equal((0, Snapshot + "trade 101 2\nask 101 3\nstatus halted\n", ""), await watch.ExitAsync());
    }

    [Fact]
    public void In_a_terminal_the_numbers_line_up_beside_bars()
    {
        var ladder = new Ladder("BTC-USD");
        ladder.Apply(new Depth([new(99.5m, 0.5m), new(1, 1)], [new(100.25m, 12)], IsHalted: true));

        Assert.Equal(
            $"BTC-USD  HALTED\nask  100.25  12.0 {new string('\u2588', 24)}\n"
            + "    spread 0.75\nbid   99.50   0.5 \u2588\n",
            LadderText.Drawn(ladder, levels: 1, colour: false));
    }
}
