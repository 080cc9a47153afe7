using ActorExchange.Protocol;

namespace ActorExchange.Tests.Fix;

public sealed class ReplaceTests : FixTest
{
    private const string Sell = "55=A 54=2 40=2";

    [Fact]
    public async Task ClOrdIDs_chain_and_OrderQty_stays_the_total()
    {
        var (fix, exchange) = await StartFixAsync();
        var bob = await LogInAsync(exchange, "bob");
        var id = (await fix.AskAsync($"35=D 11=a {Sell} 44=100 38=10", "150=0"))[37];
        await SendAsync(bob, "B 1 A 100 4;B 2 A 97 2");
        await fix.ExpectAsync("14=4");

        await fix.AskAsync($"35=G 11=b 41=a {Sell} 44=100 38=9", $"150=5 39=1 37={id} 11=b 41=a 38=9 14=4 151=5 6=100");
        Assert.Equal([new(100, 5)], (await bob.GetDepthAsync("A")).Asks);
        await fix.AskAsync(
            $"35=G 11=c 41=b {Sell} 44=97 38=20", "150=5 11=c 41=b 151=16", "150=F 11=c 14=6 151=14 6=99");
        await fix.AskAsync("35=H 11=a 55=A 54=2", "150=I 11=c 38=20");
        await fix.AskAsync("35=F 11=d 41=c 55=A 54=2", $"150=4 37={id} 11=d 41=c 14=6 151=0");
    }

    [Fact]
    public async Task A_cancel_or_replace_that_cannot_be_done_is_rejected_and_changes_nothing()
    {
        var (fix, exchange) = await StartFixAsync();
        fix.Send($"35=D 11=a {Sell} 44=100 38=10", $"35=G 11=b 41=a {Sell} 44=100 38=8");
        await fix.ExpectAsync("150=0", "150=5");
        await SendAsync(await LogInAsync(exchange, "bob"), "B 1 A 100 4");
        await fix.ExpectAsync("14=4");

        await fix.AskAsync("35=F 11=1 41=nobody 55=A 54=2", "35=9 434=1 102=1 39=8 37=NONE 41=nobody");
        await fix.AskAsync("35=F 11=2 41=a 55=A 54=2", "35=9 102=99 39=1 41=b");
        await fix.AskAsync("35=F 11=3 41=b 55=A 54=1", "35=9 102=99");
        await fix.AskAsync("35=F 11=a 41=b 55=A 54=2", "35=9 102=6");
        await fix.AskAsync($"35=G 11=4 41=b {Sell} 44=100 38=-4", "35=9 434=2 102=99 39=1");
        (await fix.AskAsync($"35=G 11=none 41=b {Sell}", "35=9 434=2")).Says("needs Price (44), OrderQty (38)");
        Assert.Equal(
            "price: 100.5 is not a multiple of the tick, 1",
            (await fix.AskAsync($"35=G 11=5 41=b {Sell} 44=100.5 38=8", "35=9 434=2"))[58]);
        Assert.Equal(
            "quantity: 4.5 is not a multiple of the lot, 1 (OrderQty less the 4 already filled)",
            (await fix.AskAsync($"35=G 11=6 41=b {Sell} 44=100 38=8.5", "35=9 434=2"))[58]);
        await fix.AskAsync($"35=G 11=7 41=b {Sell} 44=100 38=8 59=3", "35=9 434=2 102=99");

        await fix.AskAsync("35=F 11=8 41=b 55=A 54=2", "150=4 41=b 38=8 44=100 14=4");
        await fix.AskAsync("35=F 11=9 41=8 55=A 54=2", "35=9 102=0 39=4");
    }

    [Theory]
    [InlineData(70)]
    [InlineData(50)]
    public async Task A_replace_at_or_below_CumQty_ends_the_order(int quantity)
    {
        var (fix, exchange) = await StartFixAsync();
        var bob = await LogInAsync(exchange, "bob");
        await fix.AskAsync($"35=D 11=a {Sell} 44=100 38=100", "150=0");
        await SendAsync(bob, "B 1 A 100 70");
        await fix.ExpectAsync("14=70");

        await fix.AskAsync($"35=G 11=b 41=a {Sell} 44=100 38={quantity}", "150=5 39=2 38=70 151=0 14=70 11=b 41=a");

        Assert.Equal(["B 2 A 100 30"], await SendAsync(bob, "B 2 A 100 30"));
        await fix.AskAsync("35=H 11=b 55=A 54=2", "150=I 39=2 38=70 151=0");
    }

    [Fact]
    public async Task A_replace_to_nothing_cancels_an_order_without_fills_even_a_waiting_stop()
    {
        var (fix, exchange) = await StartFixAsync();
        await fix.AskAsync("35=D 11=a 55=A 54=2 40=3 99=90 38=5", "150=0");

        await fix.AskAsync("35=G 11=b 41=a 38=0", "150=5 39=4 38=0 151=0");

        Assert.Empty(await (await LogInAsync(exchange, "CLIENT1")).GetOrdersAsync());
    }

    [Theory]
    [InlineData(20, "150=5 39=2 38=90 14=90 151=0")]
    [InlineData(30, "35=9 434=2 102=0 39=2")]
    public async Task A_fill_that_races_the_replace_that_ends_an_order_is_counted(int fill, string answer)
    {
        var exchange = await StartAsync();
        using var peer = await ConnectRawAsync(await OpenFixAsync(exchange));
        await peer.AskAsync($"35=D 11=a {Sell} 44=100 38=100", "150=0");
        await SendAsync(await LogInAsync(exchange, "bob"), "B 1 A 100 70");
        await peer.ExpectAsync("14=70");

        await peer.SendAsync($"35=D 11=x 55=A 54=1 40=1 38={fill}", $"35=G 11=b 41=a {Sell} 44=100 38=70");

        await peer.ExpectAsync("11=x 150=0", "11=x 39=2", $"11=a 150=F 14={70 + fill}", answer);
        Assert.Empty(await (await LogInAsync(exchange, "CLIENT1")).GetOrdersAsync());
    }

    [Fact]
    public async Task A_replace_with_only_Price_or_only_OrderQty_keeps_what_the_one_ahead_of_it_set()
    {
        var (fix, exchange) = await StartFixAsync();

        fix.Send($"35=D 11=a {Sell} 44=100 38=10", $"35=G 11=b 41=a {Sell} 44=101", "35=G 11=c 41=b 38=7");
        fix.Send("35=G 11=d 41=c 44=102");

        await fix.ExpectAsync("150=0", "11=b 150=5 44=101 38=10", "11=c 150=5 44=101 38=7", "11=d 150=5 44=102 38=7");
        Assert.Equal([new(102, 7)], (await (await LogInAsync(exchange, "bob")).GetDepthAsync("A")).Asks);
    }

    [Theory]
    [InlineData("432=29991231", "29991231-23:59:59.999")]
    [InlineData("126=29990101-10:00:00.123456", "29990101-10:00:00.123")]
    [InlineData("126=29990101-10:00:00.029", "29990101-10:00:00.029")]
    [InlineData("126=29990101-10:00:00.009", "29990101-10:00:00.009")]
    public async Task A_replace_may_repeat_the_expiry_as_it_was_sent_or_as_it_was_reported(string sent, string reported)
    {
        var (fix, _) = await StartFixAsync();
        await fix.AskAsync($"35=D 11=a {Sell} 44=100 38=10 59=6 {sent}", $"150=0 126={reported}");

        await fix.AskAsync($"35=G 11=b 41=a {Sell} 44=101 59=6 126={reported}", $"150=5 126={reported}");
        await fix.AskAsync($"35=G 11=c 41=b {Sell} 44=102 59=6 126={reported[..^4]}", $"150=5 126={reported}");
        await fix.AskAsync($"35=G 11=d 41=c {Sell} 44=103 59=6 {sent}", $"150=5 126={reported}");

        (await fix.AskAsync($"35=G 11=e 41=d {Sell} 44=104 59=6 126=29990101-10:00:01", "35=9"))
            .Says("cannot change ExpireTime: leave it out");
    }

    // In one write, the replace is worked out before the gateway has heard of the fill that is ahead of it.
    [Theory]
    [InlineData(4, "35=8 150=5 38=7 14=4 151=3", 3)]
    [InlineData(7, "35=8 150=5 39=2 38=7 14=7 151=0", 0)]
    [InlineData(8, "35=8 150=5 39=2 38=8 14=8 151=0", 0)]
    [InlineData(10, "35=9 434=2 39=2 102=0", 0)]
    public async Task A_fill_that_races_a_replace_counts_towards_the_new_total(int fill, string answer, int open)
    {
        var exchange = await StartAsync();
        using var peer = new RawPeer((await OpenFixAsync(exchange)).Address);
        await peer.LogOnAsync();
        await peer.SendAsync($"35=D 11=a {Sell} 44=100 38=10");
        await peer.ExpectAsync("150=0");

        await peer.SendAsync($"35=D 11=x 55=A 54=1 40=1 38={fill}", $"35=G 11=b 41=a {Sell} 44=101 38=7");

        await peer.ExpectAsync("11=x 150=0", "11=x 39=2", $"11=a 150=F 14={fill}", answer);
        Assert.Equal(open, (await (await LogInAsync(exchange, "CLIENT1")).GetOrdersAsync()).Sum(order => order.Open));
    }

    [Fact]
    public async Task Under_a_stream_of_fills_and_replaces_an_order_fills_exactly_its_last_OrderQty()
    {
        var (fix, exchange) = await StartFixAsync();
        var bob = await LogInAsync(exchange, "bob");
        await fix.AskAsync($"35=D 11=0 {Sell} 44=100 38=1000", "150=0");
        var (bought, id) = (0m, 0UL);

        for (var i = 1; i <= 100; i++)
        {
            fix.Send($"35=G 11={i} 41={i - 1} {Sell} 44={100 + (i % 2)} 38={1000 - i}");
            await BuyAsync(3);
        }
        await Wait.UntilAsync(() => fix.Received.Any(report => report[11] == "100"));
        await BuyAsync(5000);
        await Wait.UntilAsync(() => fix.Received.Any(report => report[39] == "2"));

        Assert.Equal(900, bought);
        Assert.Equal(900, fix.Received.Where(report => report[150] == "F").Sum(report => report.Number(32)));
        Assert.All(fix.Received, report => Assert.Equal(report.Number(38), report.Number(14) + report.Number(151)));

        async Task BuyAsync(int quantity) => bought +=
            (await bob.SubmitAsync(new PlaceOrder(++id, "A", Matching.Side.Buy, null, quantity)).Soon())
            .Where(report => report.Kind == ReportKind.Traded).Sum(report => report.Quantity);
    }

    [Fact]
    public async Task The_account_s_other_clients_neither_collide_with_FIX_orders_nor_confuse_their_reports()
    {
        var (fix, exchange) = await StartFixAsync();
        var same = await LogInAsync(exchange, "CLIENT1");
        var id = (ulong)(await fix.AskAsync($"35=D 11=a {Sell} 44=100 38=10", "150=0")).Number(37);

        // A duplicate of FIX's id, a refused modify, a trade, and the very id that FIX would use next.
        await SendAsync(same, $"B {id} A 1 1;M {id} 100 0;B 1 A 100 2;S {id - 1} A 200 7");
        await fix.ExpectAsync("11=a 150=F 14=2");
        await fix.AskAsync($"35=D 11=b {Sell} 44=150 38=1", "11=b 150=0 151=1");
        await SendAsync(same, $"M {id} 101 5;C *");

        await fix.ExpectAsync("11=a 150=D 44=101 38=7 14=2 151=5", "150=4", "150=4");
        await fix.AskAsync("35=H 11=b 55=A 54=2", "150=I 39=4 44=150");
    }
}
