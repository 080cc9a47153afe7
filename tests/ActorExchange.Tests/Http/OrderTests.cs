using ActorExchange.Gateways.Http.Api;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Http;

public sealed class OrderTests : HttpTest
{
    [Fact]
    public async Task Orders_trade_and_every_query_agrees()
    {
        await ServeAsync();
        var order = "{'id':1,'symbol':'GOOG','side':'sell','price':2700,'quantity':10}";

        Assert.Equal(["rested 1 2700 10"], (await Alice.SendAsync("POST", "api/orders", order)).Reports);
        await Alice.PlaceAsync("2 sell GOOG 2701 5");
        await Alice.PlaceAsync("3 buy GOOG 2690 1");
        await Alice.PlaceAsync("4 buy GOOG 2695 2");
        Assert.Equal(["traded 1 2700 4"], (await Bob.PlaceAsync("1 buy GOOG market 4")).Reports);

        var book = (await Anyone.GetAsync("api/books/GOOG")).Json;
        Assert.Equal(["2695 2", "2690 1"], book["bids"]!.Rows("price quantity"));
        Assert.Equal(["2700 6", "2701 5"], book["asks"]!.Rows("price quantity"));
        Assert.Single((await Anyone.GetAsync("api/books/GOOG?levels=1")).Json["asks"]!.AsArray());
        Assert.Equal(["buy 2700 4"], (await Anyone.GetAsync("api/trades/GOOG")).Json.Rows("side price quantity"));
        Assert.Equal(["1 6", "2 5", "3 1", "4 2"], (await Alice.GetAsync("api/orders")).Json.Rows("id open"));
        Assert.Equal("[]", (await Bob.GetAsync("api/orders")).Text);
        Assert.Equal(["GOOG 1 1"], (await Anyone.GetAsync("api/instruments")).Json.Rows("symbol tick lot"));
    }

    [Theory]
    [InlineData("11 8", "'timeInForce':'ioc'", "traded 2 10 5;removed 2 11 3 unfilled")]
    [InlineData("11 8", "'timeInForce':'fok'", "removed 2 11 8 unfilled")]
    [InlineData("11 8", "'postOnly':true", "rejected 2 would-cross")]
    [InlineData("11 8", "'stop':20", "waiting 2 11 8")]
    [InlineData("9 8", "'until':'2001-01-31 16:00:00+08'", "removed 2 9 8 expired")]
    [InlineData("9 8", "'show':9", "rejected 2 options")]
    [InlineData("11 8", "'stp':'newest'", "removed 2 11 8 self-trade")]
    [InlineData("11 8", "'stp':'oldest'", "removed 1 10 5 self-trade;rested 2 11 8")]
    [InlineData("11 8", "'stp':'both'", "removed 1 10 5 self-trade;removed 2 11 8 self-trade")]
    [InlineData("9 8", "'until':'2001-01-01T00:00:00Z'", "removed 2 9 8 expired")]
    [InlineData("9 8", "'timeInForce':'gtc','postOnly':false,'show':2,'stop':null", "rested 2 9 8")]
    public async Task Each_option_reaches_the_book(string priceAndQuantity, string option, string reports)
    {
        await ServeAsync();
        await Alice.PlaceAsync("1 sell A 10 5");

        Assert.Equal(reports.Split(';'), (await Alice.PlaceAsync($"2 buy A {priceAndQuantity}", option)).Reports);
    }

    [Fact]
    public async Task Only_its_owner_modifies_or_cancels_an_order()
    {
        await ServeAsync();
        foreach (var order in "1 buy A 10 5;2 buy A 10 5;3 buy B 10 5".Split(';'))
            await Alice.PlaceAsync(order);

        Assert.Equal(
            "false unknown-order", (await Bob.SendAsync("DELETE", "api/orders/1")).Json.Row("accepted reason"));
        Assert.Equal(
            ["modified 1 10 3"], (await Alice.SendAsync("PATCH", "api/orders/1", "{'price':10,'quantity':3}")).Reports);
        Assert.Equal(["cancelled 1 10 3"], (await Alice.SendAsync("DELETE", "api/orders/1")).Reports);
        Assert.Equal(
            ["cancelled 3 10 5", "all-cancelled"], (await Alice.SendAsync("DELETE", "api/orders?symbol=B")).Reports);
        Assert.Equal(["cancelled 2 10 5", "all-cancelled"], (await Alice.SendAsync("DELETE", "api/orders")).Reports);
    }

    [Fact]
    public async Task Numbers_are_exact_both_ways()
    {
        await ServeAsync("instruments.A { tick = 0.000000001, lot = 0.0000001 }");
        var order = "{'id':18446744073709551615,'symbol':'A','side':'buy','price':123456789.123456789,'quantity':3e-7}";

        var placed = await Alice.SendAsync("POST", "api/orders", order);

        Assert.Contains("""
            "id":"18446744073709551615","side":"buy","price":"123456789.123456789","quantity":"0.0000003"
            """, placed.Text);
        Assert.Equal(["rejected 2 price"], (await Alice.PlaceAsync("'2' buy A 1.0000000001 1")).Reports);
        Assert.Equal(["rested 3 1250 1"], (await Alice.PlaceAsync("3 buy A 1.25E+3 1.000")).Reports);
    }

    [Theory]
    [InlineData("EUR/USD", "EUR%2FUSD")]
    [InlineData("EUR%2FUSD", "EUR%252FUSD")]
    [InlineData("<b>&?#+", "%3Cb%3E%26%3F%23%2B")]
    [InlineData("..", "%2E%2E")]
    public async Task Any_symbol_fits_in_a_URL(string symbol, string escaped)
    {
        await ServeAsync();
        var zoe = Anyone.Named("<zoë>&/");

        Assert.Equal(["<zoë>&/"], (await zoe.PlaceAsync($"1 buy {symbol} 1 2")).Json["reports"]!.Rows("account"));
        Assert.Equal(["1 2"], (await zoe.GetAsync($"api/books/{escaped}")).Json["bids"]!.Rows("price quantity"));
        Assert.Equal([symbol], (await zoe.GetAsync($"api/orders?symbol={escaped}")).Json.Rows("symbol"));
    }

    [Fact]
    public async Task Repeats_get_the_first_answer_and_place_nothing()
    {
        await ServeAsync();

        var replies = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => Alice.PlaceAsync("1 buy A 10 5")));

        Assert.Single(replies.DistinctBy(reply => reply.Text));
        Assert.Single(replies, reply => !reply.Headers.Contains("Idempotent-Replayed"));
        Assert.Equal(["rejected 1 duplicate-id"], (await Alice.PlaceAsync("1 buy A 10 6")).Reports);
        Assert.Equal(replies[0].Text, (await Alice.PlaceAsync("'1' buy A 10.0 5")).Text);
        Assert.Equal(["bob"], (await Bob.PlaceAsync("1 buy A 10 5")).Json["reports"]!.Rows("account"));
        Assert.Equal(["10 10"], (await Anyone.GetAsync("api/books/A")).Json["bids"]!.Rows("price quantity"));
    }

    [Fact]
    public async Task A_repeat_whose_answer_is_forgotten_is_a_duplicate()
    {
        var client = await LogInAsync(await StartAsync(), "alice");
        var recent = new RecentAnswers(maxReports: 2);
        async Task<Reason> PlaceAsync(ulong id)
        {
            var order = new PlaceOrder(id, "A", Side.Buy, 1, 1);
            return (await recent.SubmitOnce("alice", order, () => client.SubmitAsync(order), out _))[0].Reason;
        }

        foreach (var id in new ulong[] { 1, 2, 3 })
            await PlaceAsync(id);

        Assert.Equal((Reason.None, Reason.DuplicateId), (await PlaceAsync(2), await PlaceAsync(1)));
    }
}
