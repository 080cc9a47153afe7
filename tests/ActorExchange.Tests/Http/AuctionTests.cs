namespace ActorExchange.Tests.Http;

public sealed class AuctionTests(Chromium browser) : HttpTest, IClassFixture<Chromium>
{
    private const string Status = "type halted phase", Outcome = "price volume surplus";

    [Fact]
    public async Task A_call_shows_in_the_book_and_as_status_messages()
    {
        await ServeAsync();
        var talk = await TalkAsync(Anyone, "{'type':'subscribe','symbol':'A'}");
        Assert.Equal("depth false continuous", await talk.HearAsync(Status));

        Assert.Equal(["auction-started"], (await Bob.SendAsync("POST", "api/instruments/A/auction")).Reports);
        await Alice.PlaceAsync("1 sell A 10 5", "'hidden':true");
        await Bob.PlaceAsync("1 buy A market 2");

        Assert.Equal("status false call", await talk.HearAsync(Status));
        Assert.Equal("10 2 -3", (await talk.HearAsync())!["indicative"]!.Row(Outcome));
        Assert.Equal("10 2 -3", (await Anyone.GetAsync("api/books/A")).Json["indicative"]!.Row(Outcome));
        Assert.Equal(["A call"], (await Anyone.GetAsync("api/instruments")).Json.Rows("symbol phase"));
        var answer = (await Bob.SendAsync("POST", "api/instruments/A/uncross")).Json;
        Assert.Equal(["uncrossed", "traded 10 2 true"], answer["reports"]!.Rows("kind price quantity auction"));
        Assert.Equal("trade", await talk.HearAsync(Status));
        Assert.Equal("status false continuous", await talk.HearAsync(Status));
    }

    [Fact]
    public async Task A_stop_is_moved_and_a_collar_is_set()
    {
        await ServeAsync("instruments.A {}");
        await Alice.PlaceAsync("1 buy A market 2", "'stop':50");

        var (limit, moved) = ("{'price':9,'quantity':3}", "{'price':'market','quantity':3,'stop':40}");
        Assert.Equal(
            ["modify-rejected 1 unknown-order"], (await Alice.SendAsync("PATCH", "api/orders/1", limit)).Reports);
        Assert.Equal(["modified 1 3", "waiting 1 3"], (await Alice.SendAsync("PATCH", "api/orders/1", moved)).Reports);
        await Bob.SendAsync("PATCH", "api/instruments/A", "{'collar':2.5,'collarSeconds':9}");
        Assert.Equal(["2.5 9"], (await Anyone.GetAsync("api/instruments")).Json.Rows("collar collarSeconds"));
    }

    [Fact]
    public async Task The_metrics_count_the_trades_of_an_auction_that_no_command_ended()
    {
        await ServeAsync("instruments.A { collar = 1, collar-seconds = 1 }");
        foreach (var order in (string[])["1 sell A 10 1", "2 buy A 10 1", "3 sell A 20 1", "4 buy A 20 1"])
            await Alice.PlaceAsync(order);

        await Wait.UntilAsync(async () => (await Anyone.GetAsync("metrics")).Metric("exchange_trades_total") == 2);

        Assert.Equal(4, (await Anyone.GetAsync("metrics")).Metric("exchange_batch_latency_seconds_count"));
    }

    [BrowserFact]
    public async Task The_page_shows_a_crossed_book_with_what_would_trade()
    {
        await ServeAsync("instruments.A {}");
        await Bob.SendAsync("POST", "api/instruments/A/auction");
        await Bob.PlaceAsync("1 sell A 10 4");
        await Bob.PlaceAsync("2 sell A 14 1");
        await using var screen = await Screen.OpenAsync(browser, Gateway.Url);
        await screen.ShowsAsync("#halted, #spread", "Auction;No bids");

        await screen.TypeAsync("b 12 {Tab} 6 {Enter}");

        await screen.ShowsAsync("#ladder .crossed, #spread", "10 4 4;4 at 12 · 2 left to buy;12 6 6");
        await Bob.SendAsync("POST", "api/instruments/A/uncross");
        await screen.ShowsAsync("#halted, #ladder .crossed, #spread", "Spread 2");
        await screen.ShowsAsync("#activity li span", "Bought 4 A at 12 by auction;Placed: buy 6 A at 12");
    }
}
