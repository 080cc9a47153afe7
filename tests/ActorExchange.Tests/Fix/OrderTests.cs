using ActorExchange.Protocol;

namespace ActorExchange.Tests.Fix;

public sealed class OrderTests : FixTest
{
    [Fact]
    public async Task Two_sessions_trade_and_each_fill_carries_the_running_totals()
    {
        var gateway = await OpenFixAsync(await StartAsync("instruments.A { tick = 0.01, lot = 0.5 }"));
        var (seller, buyer) = (await LogOnAsync(gateway), await LogOnAsync(gateway, "CLIENT2"));
        await seller.AskAsync(
            "35=D 11=s1 1=desk 55=A 54=2 40=2 44=100.25 38=0.5", "35=8 11=s1 1=desk 150=0 39=0 151=0.5 14=0 6=0");
        await seller.AskAsync("35=D 11=s2 55=A 54=2 40=2 44=101 38=1", "11=s2 150=0");

        await buyer.AskAsync(
            "35=D 11=s1 55=A 54=1 40=2 44=101 38=3",
            "11=s1 150=0 39=0 38=3 151=3 14=0",
            "150=F 39=1 31=100.25 32=0.5 14=0.5 151=2.5 6=100.25 851=2",
            "150=F 39=1 31=101 32=1 14=1.5 151=1.5 6=100.75");
        await seller.ExpectAsync("11=s1 150=F 39=2 14=0.5 151=0 6=100.25 851=1", "11=s2 150=F 39=2 14=1 151=0 6=101");
        await buyer.AskAsync("35=H 11=s1 55=A 54=1 790=q", "150=I 17=0 39=1 14=1.5 151=1.5 6=100.75 790=q");
        await buyer.AskAsync("35=F 11=c 41=s1 55=A 54=1", "150=4 39=4 11=c 41=s1 14=1.5 151=0 6=100.75");
        await buyer.AskAsync("35=H 11=s2 55=A 54=2", "150=I 39=8 103=5 37=NONE");

        var events = seller.Received.Concat(buyer.Received).Where(report => report[150] != "I");
        Assert.Distinct(events.Select(report => report[17]));
    }

    [Fact]
    public async Task A_funded_fill_carries_each_orders_commission_and_an_unfunded_order_is_rejected()
    {
        var (fix, exchange) = await StartFixAsync(Funds.Venue.Settings);
        await SendAsync(await LogInAsync(exchange, "boss"), "DEPOSIT 1 CLIENT1 GOLD 4;DEPOSIT 2 CLIENT1 USD 400");
        await fix.AskAsync("35=D 11=s 55=G 54=2 40=2 44=90 38=4", "150=0");

        await fix.AskAsync("35=D 11=a 55=G 54=1 40=2 44=101 38=4", "11=a 150=8 103=3");
        await fix.AskAsync(
            "35=D 11=b 55=G 54=1 40=2 44=100 38=4",
            "11=b 150=0",
            "11=b 150=F 851=2 12=0.01 13=3 479=GOLD",
            "11=s 150=F 851=1 12=0.36 13=3 479=USD");
    }

    [Fact]
    public async Task A_trade_with_itself_fills_both_orders()
    {
        var (fix, _) = await StartFixAsync();
        await fix.AskAsync("35=D 11=s 55=A 54=2 40=2 44=100 38=10", "150=0");

        await fix.AskAsync(
            "35=D 11=b 55=A 54=1 40=2 44=105 38=4",
            "11=b 150=0",
            "11=b 54=1 150=F 39=2 14=4 151=0 6=100 851=2",
            "11=s 54=2 150=F 39=1 14=4 151=6 6=100 851=1");
    }

    [Fact]
    public async Task The_average_price_is_right_where_price_times_quantity_overflows_a_decimal()
    {
        var (fix, exchange) = await StartFixAsync();
        await SendAsync(
            await LogInAsync(exchange, "bob"),
            "S 1 A 9000000000000000000 500000000000;S 2 A 9000000000000000001 500000000000");

        await fix.AskAsync(
            "35=D 11=b 55=A 54=1 40=1 38=1000000000000", "150=0", "39=1", "39=2 6=9000000000000000000.5");
    }

    [Fact]
    public async Task Market_IOC_FOK_iceberg_and_post_only_orders_follow_the_rules()
    {
        var (fix, exchange) = await StartFixAsync();
        var bob = await LogInAsync(exchange, "bob");
        await SendAsync(bob, "S 1 A 100 2;S 2 A 101 2");

        (await fix.AskAsync("35=D 11=post 55=A 54=1 40=2 44=100 38=1 18=6", "150=8 39=8 151=0")).Says("would-cross: ");
        await fix.AskAsync("35=D 11=fok 55=A 54=1 40=2 44=101 38=5 59=4", "150=0", "150=4 14=0 151=0 58=unfilled");
        await fix.AskAsync("35=D 11=ioc 55=A 54=1 40=2 44=100 38=5 59=3", "150=0", "150=F 32=2", "150=4 14=2 151=0");
        await fix.AskAsync("35=D 11=market 55=A 54=1 40=1 38=3", "150=0 44=", "150=F 31=101", "150=4 14=2 151=0");
        await fix.AskAsync("35=D 11=ice 55=A 54=1 40=2 44=90 38=10 111=3 18=6", "150=0 151=10 111=3");

        Assert.Equal([new(90, 3)], (await bob.GetDepthAsync("A")).Bids);
    }

    [Fact]
    public async Task Stops_wait_and_then_trigger()
    {
        var (fix, exchange) = await StartFixAsync();
        await fix.AskAsync("35=D 11=stop 55=A 54=1 40=3 99=100 38=1", "150=0 636=N");
        await fix.AskAsync("35=D 11=limit 55=A 54=1 40=4 99=100 44=99 38=1", "150=0 636=N");
        await fix.AskAsync("35=G 11=early 41=limit 55=A 54=1 40=4 44=98 38=1", "35=9 434=2 39=0");

        await SendAsync(await LogInAsync(exchange, "bob"), "S 1 A 100 2;B 2 A 100 1");

        await fix.ExpectAsync("11=stop 150=D 636=Y", "11=stop 150=F 39=2 31=100", "11=limit 150=D 39=0 636=Y");
        await fix.AskAsync("35=G 11=late 41=limit 55=A 54=1 40=4 99=100 44=98 38=1", "150=5 44=98");
    }

    [Fact]
    public async Task A_good_till_date_order_expires()
    {
        var (fix, _) = await StartFixAsync();
        const string Order = "55=A 54=1 40=2 44=1 38=1 59=6";

        await fix.AskAsync($"35=D 11=date {Order} 432=29991231", "150=0 126=29991231-23:59:59.999");
        await fix.AskAsync(
            $"35=D 11=time {Order} 126={FixText.Time(DateTime.UtcNow.AddMilliseconds(300))}",
            "150=0",
            "11=time 150=C 39=C 151=0");
    }

    [Fact]
    public async Task What_cannot_be_done_is_rejected_with_its_cause_and_never_reaches_the_book()
    {
        var (fix, exchange) = await StartFixAsync();
        (string Order, string Answer, string Cause)[] cases =
        [
            ("55=A 54=8 40=2 44=1 38=1", "150=8 103=11", "Side"),
            ("55=A 54=1 40=P 38=1", "150=8 103=11", "OrdType"),
            ("55=A 54=1 40=2 38=1", "150=8 103=11", "Price"),
            ("55=A 54=1 40=2 44=1 99=1 38=1", "150=8 103=11", "StopPx"),
            ("55=A 54=1 40=2 44=1 38=1 59=2", "150=8 103=11", "TimeInForce"),
            ("55=A 54=1 40=2 44=1 38=1 59=6", "150=8 103=11", "ExpireTime"),
            ("55=A 54=1 40=2 44=1 38=1 18=G", "150=8 103=11", "ExecInst"),
            ("55=A 54=1 40=2 44=1 38=2 152=2", "150=8 103=11", "tag 152"),
            ("55=A 54=1 40=2 44=1 38=0", "150=8 39=8 103=13", "quantity: "),
            ("55=A 54=1 40=2 44=1.5 38=1", "150=8 103=99", "price: 1.5 is not a multiple of the tick, 1"),
            ("55=THIRTY-THREE-LETTERS-IS-TOO-LONG! 54=1 40=2 44=1 38=1", "150=8 103=1", "symbol: "),
            ("55=A 54=1 40=2 44=1.00000000000000000000000000000001 38=1", "35=3 371=44 373=5", "up to 18 digits"),
            ("55=A 54=1 40=2 44=1", "35=3 371=38 373=1", "add tag 38"),
        ];

        foreach (var (index, (order, answer, cause)) in cases.Index())
            Assert.Contains(cause, (await fix.AskAsync($"35=D 11={index} {order}", answer))[58]);
        (await fix.AskAsync($"35=D 11={new string('x', 65)} 55=A 54=1 40=2 44=1 38=1", "35=3 371=11"))
            .Says("at most 64 characters");
        (await fix.AskAsync("35=g 335=hours 263=0", "35=j 372=g 380=3")).Says("takes D, F, G");

        Assert.Empty(await (await LogInAsync(exchange, "CLIENT1")).GetOrdersAsync());
    }

    [Fact]
    public async Task A_ClOrdID_places_one_order_and_is_forgotten_only_long_after_it_has_finished()
    {
        var (fix, exchange) = await StartFixAsync(fix: "remembered-requests = 5");
        const string Order = "55=A 54=1 40=2 44=1 38=1";
        await fix.AskAsync($"35=D 11=open {Order}", "150=0");
        await fix.AskAsync($"35=D 11=gone {Order} 59=3", "150=0", "150=4");

        await fix.AskAsync($"35=D 11=gone {Order}", "150=8 103=6 39=4");
        await fix.AskAsync($"35=D 97=Y 11=open {Order}", "150=I 39=0");
        for (var i = 0; i < 7; i++)
            await fix.AskAsync($"35=D 11={i} {Order} 59=3", "150=0", "150=4");

        await fix.AskAsync("35=H 11=gone 55=A 54=1", "103=5");
        await fix.AskAsync($"35=D 11=open {Order}", "150=8 103=6 39=0");
        Assert.Single(await (await LogInAsync(exchange, "CLIENT1")).GetOrdersAsync());
    }

    [Fact]
    public async Task A_session_can_prevent_self_trades_and_cancel_its_orders_on_a_disconnect()
    {
        var exchange = await StartAsync();
        var gateway = await OpenFixAsync(
            exchange, "sessions.DESK { account = ann, self-trade-prevention = oldest, cancel-on-disconnect = on }");
        var (fix, ann) = (await LogOnAsync(gateway, "DESK"), await LogInAsync(exchange, "ann"));
        await SendAsync(ann, "B 1 A 50 1");
        await fix.AskAsync("35=D 11=s 55=A 54=2 40=2 44=100 38=1", "150=0");
        await fix.AskAsync("35=D 11=b 55=A 54=1 40=2 44=100 38=1", "11=s 150=4 58=self-trade", "11=b 150=0");

        await fix.DisconnectAsync();
        await ann.ReadReportsAsync().FirstAsync(report => report.Kind == ReportKind.Cancelled).AsTask().Soon();

        Assert.Equal(1UL, Assert.Single(await ann.GetOrdersAsync()).Id);
        await (await fix.LogOnAsync(gateway.Address)).ExpectAsync("11=b 150=4 58=disconnect");
    }
}
