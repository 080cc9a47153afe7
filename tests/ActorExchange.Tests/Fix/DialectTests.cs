namespace ActorExchange.Tests.Fix;

/// <summary>What clients add to a request: which of it is taken, and which would make it another order.</summary>
public sealed class DialectTests : FixTest
{
    private const string Buy = "54=1 40=2 44=1 38=1";

    [Fact]
    public async Task An_order_that_names_more_than_its_symbol_does_is_rejected()
    {
        var (fix, exchange) = await StartFixAsync();
        (string Fields, int Tag)[] cases =
        [
            ("55=ES 167=FUT 200=203003", 200), ("55=ES 541=20300315", 541), ("55=ES 167=FUT", 167),
            ("55=IBM 461=OCXXXX", 461), ("55=IBM 201=1", 201), ("55=IBM 202=150", 202), ("55=BRK 65=WI", 65),
            ("55=IBM 48=US4592001014 22=4", 48), ("55=IBM 454=1 455=459200101 456=1", 454),
            ("55=IBM 711=1 311=X", 711), ("55=IBM 15=EUR", 15), ("55=IBM 120=EUR", 120), ("55=EUR/USD 15=USD", 15),
            ("55=EUR/USD 64=20300315", 64), ("55=EUR/USD 63=6", 63), ("55=BOND 423=9", 423),
        ];

        foreach (var (index, (fields, tag)) in cases.Index())
            (await fix.AskAsync($"35=D 11={index} {fields} {Buy}", "150=8 39=8 103=1")).Says($"tag {tag} names");

        Assert.Empty(await (await LogInAsync(exchange, "CLIENT1")).GetOrdersAsync());
        await fix.AskAsync($"35=D 11=a 55=ES {Buy}", "150=0");
        (await fix.AskAsync($"35=G 11=b 41=a 55=ES 200=203006 {Buy}", "35=9")).Says("tag 200 names");
    }

    [Fact]
    public async Task Fields_that_only_describe_the_symbol_are_taken()
    {
        var (fix, _) = await StartFixAsync(fix: "currency = CHF");
        string[] cases =
        [
            "55=IBM 167=CS 207=XNYS 100=XNYS 460=5 461=ESXXXX 107=Machines", "55=IBM 48=IBM 22=8", "55=ESH0 167=FUT",
            "55=EUR/USD 167=FOR 15=EUR 120=USD 63=0", "55=EURUSD 15=EUR", "55=BTC-USD 15=USD", "55=NESN 15=CHF",
        ];

        foreach (var (index, fields) in cases.Index())
            await fix.AskAsync($"35=D 11={index} {fields} {Buy}", "150=0");

        await fix.AskAsync($"35=D 11=other 55=NESN 15=USD {Buy}", "150=8");
    }

    [Theory]
    [InlineData(5)]
    [InlineData(6)]
    public async Task A_short_sale_is_a_sale_and_keeps_its_Side(int side)
    {
        var (fix, exchange) = await StartFixAsync();
        await fix.AskAsync($"35=D 11=a 55=A 54={side} 40=2 44=100 38=10", $"150=0 54={side} 32=0 31=0");
        await SendAsync(await LogInAsync(exchange, "bob"), "B 1 A 100 4");

        await fix.ExpectAsync($"150=F 54={side} 32=4 31=100");
        await fix.AskAsync("35=G 11=b 41=a 44=101", $"150=5 54={side} 32=0");
        await fix.AskAsync("35=G 11=c 41=b 54=2 44=102", "150=5 54=2");
        await fix.AskAsync($"35=F 11=d 41=c 55=A 54={side}", "150=4 54=2 32=0");
        await fix.AskAsync("35=H 11=unknown 55=A 54=1", "150=I 32=0");
        await fix.AskAsync("35=D 11=e 55=A 54=1 40=2 44=1 38=0", "150=8 32=0");
    }

    [Fact]
    public async Task A_price_that_the_order_s_type_does_not_use_is_ignored()
    {
        var (fix, exchange) = await StartFixAsync();
        await SendAsync(await LogInAsync(exchange, "bob"), "S 1 A 100 2");

        await fix.AskAsync("35=D 11=a 55=A 54=1 40=1 44=0 99=0 38=1", "150=0 44= 99=", "150=F 31=100");
        await fix.AskAsync("35=D 11=b 55=A 54=1 40=1 44=99.5 38=1", "150=0 44=", "150=F 31=100");
        await fix.AskAsync("35=D 11=c 55=A 54=1 40=3 44=0 99=200 38=1", "150=0 44= 99=200");
    }

    [Fact]
    public async Task User_defined_and_later_tags_are_ignored_unless_they_would_change_the_order()
    {
        using var peer = new RawPeer((await OpenFixAsync(await StartAsync())).Address);
        await peer.AskAsync("35=A 98=0 108=30 1408=v2 9406=N", "35=A");

        await peer.AskAsync($"35=D 1128=6 627=1 628=HUB 11=a 55=A {Buy} 1028=N 47=A 9999=x 9999=y 20001=z", "150=0");
        await peer.AskAsync("35=G 11=b 41=a 44=2 1031=Y 5001=x", "150=5");
        await peer.AskAsync($"35=D 11=c 55=A 453=2 448=p 447=D 452=1 2376=24 448=q 447=D 452=3 {Buy}", "150=0");
        await peer.AskAsync("35=1 9999=x 112=t", "35=0 112=t");

        (await peer.AskAsync($"35=D 11=d 55=A {Buy} 1138=1", "150=8 103=11")).Says("1138").Says("use MaxFloor");
        (await peer.AskAsync($"35=D 11=e 55=A {Buy} 957=2 958=x 958=y", "150=8 103=11")).Says("tag 957");
        (await peer.AskAsync($"35=D 11=f 55=A {Buy} 2362=x", "150=8 103=11")).Says("self-trade-prevention");
        (await peer.AskAsync("35=G 11=g 41=b 44=3 1100=4", "35=9")).Says("tag 1100");
        (await peer.AskAsync("35=q 11=h 530=7 1300=x", "35=r 531=0")).Says("tag 1300");
    }

    [Fact]
    public async Task Answers_go_back_to_the_trader_and_the_firm_that_asked()
    {
        var exchange = await StartAsync();
        using var peer = new RawPeer((await OpenFixAsync(exchange)).Address);
        const string Ann = "57=ann 143=NY 128=FIRM 129=desk 50=venue";
        await peer.AskAsync("35=A 50=app 98=0 108=30", "35=A 57=app");
        await peer.AskAsync("35=1 50=app 112=t", "35=0 57=app");

        await peer.AskAsync("35=D 50=ann 142=NY 115=FIRM 116=desk 57=venue 11=a 55=A 54=1 40=2 44=1 38=5", Ann);
        await peer.AskAsync("35=H 50=bob 11=a 55=A 54=1", "150=I 57=bob 128=");
        await peer.AskAsync("35=F 50=bob 11=x 41=a 55=B 54=1", "35=9 57=bob 128=");
        await SendAsync(await LogInAsync(exchange, "other"), "S 1 A 1 1");
        await peer.ExpectAsync($"150=F {Ann}");
        await peer.AskAsync("35=2 7=3 16=3", $"150=0 43=Y {Ann}");
        await peer.AskAsync("35=F 50=bob 11=y 41=a 55=A 54=1", "150=4 57=bob");

        await peer.AskAsync("35=V 115=FIRM 262=m 263=0 264=1 267=1 269=0 146=1 55=A", "35=W 128=FIRM");
        await peer.AskAsync("35=V 115=FIRM 262=n 263=0 264=1 267=1 269=4 146=1 55=A", "35=Y 128=FIRM");
        await peer.AskAsync("35=g 115=FIRM 335=hours 263=0", "35=j 128=FIRM");
        await peer.AskAsync($"35=D 11=b 55=A {Buy}", "150=0 57= 128=");
    }
}
