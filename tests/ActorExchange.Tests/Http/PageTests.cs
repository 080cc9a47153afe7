using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Http;

public sealed class PageTests(Chromium browser) : HttpTest, IClassFixture<Chromium>
{
    private const string Orders = "#orders tbody tr", Activity = "#activity li span";

    [BrowserFact]
    public async Task A_person_trades_and_cancels_with_the_keyboard_alone()
    {
        await ServeAsync("instruments { A.tick = 0.05, B.tick = 1 }");
        await Bob.PlaceAsync("1 sell A 10.5 4");
        await Bob.PlaceAsync("2 sell A 11 3");
        await using var screen = await Screen.OpenAsync(browser, Gateway.Url);
        await screen.ShowsAsync("#asks tr", "11.00 3 7;10.50 4 4");

        await screen.TypeAsync("b 10.45 {ArrowUp} {Tab} 6 {Enter}");

        await screen.ShowsAsync("#outcome", "Bought 4 A at 10.50. Placed: buy 2 A at 10.50");
        await screen.ShowsAsync("#asks tr, #spread, #bids tr.own", "11.00 3 3;Spread 0.50;10.50 2 2");
        await screen.ShowsAsync("#tape td:not(:last-child), #last, #no-trades", "10.50;10.50;4");
        await screen.Page.WaitForFunctionAsync("() => echarts.getInstanceByDom(chart).getOption().series[0].data[0]");
        await screen.ShowsAsync(Orders, "A buy 10.50 2 Cancel");

        await screen.TypeAsync("o {Enter}");
        await screen.ShowsAsync($"#bids tr, {Orders}, #orders .empty", "No open orders");
        await screen.TypeAsync("] s 1.5 {Enter}");
        await screen.ShowsAsync("#symbol, #outcome", "B;Rejected: 1.5 is not a multiple of the tick, 1");
        await screen.TypeAsync("s 1,5 {Enter}");
        await screen.ShowsAsync("#outcome", "Refused: price: '1,5' is not a number, like 10.25");
    }

    [BrowserFact]
    public async Task A_funded_trader_sees_an_orders_cost_and_fee_then_the_balances_and_the_profit()
    {
        await ServeAsync(Funds.Venue.Settings + "assets { USD.opening-balance = 1000, GOLD.opening-balance = 9 }");
        await Bob.PlaceAsync("1 sell G 90 4");
        await Bob.PlaceAsync("2 sell G 110 1");
        await using var screen = await Screen.OpenAsync(browser, Gateway.Url);
        await screen.ShowsAsync("#asks tr, #funds tbody tr", "110 1 5;90 4 4;USD 1000 0;GOLD 9 0");

        await screen.TypeAsync("b 100 {Tab} 6");
        await screen.ShowsAsync("#estimate", "Costs about 560 USD, fee 0.012 GOLD");
        await screen.TypeAsync("{Enter}");

        await screen.ShowsAsync("#outcome", "Bought 4 G at 90, fee 0.01 GOLD. Placed: buy 2 G at 100");
        await screen.ShowsAsync("#profit, #funds tbody tr", "Loss 0.9 USD;USD 440 200;GOLD 12.99 0");
        await Alice.PlaceAsync("1 buy G 110 1");
        await screen.ShowsAsync("#profit", "Profit 78.9 USD");
    }

    [BrowserFact]
    public async Task Names_show_as_text_and_numbers_stay_exact()
    {
        const string symbol = "<i>&amp;/\"'", account = "<b>zoë&lt;/\"'", price = "9007199254740993";
        await ServeAsync();
        await using var screen = await Screen.OpenAsync(browser, Gateway.Url);
        await screen.LogInAsync(account);
        await screen.ShowsAsync("#account", account);

        await screen.TypeAsync($"/ {symbol} {{Enter}} s {price} {{Tab}} 3 {{Enter}}");
        await screen.ShowsAsync(Orders, $"{symbol} sell {price} 3 Cancel");
        await (await LogInAsync(Exchange, "bob")).SubmitAsync(new PlaceOrder(1, symbol, Side.Buy, null, 1));

        await screen.ShowsAsync(Activity, $"Sold 1 {symbol} at {price};Placed: sell 3 {symbol} at {price}");
        Assert.Null(await screen.Page.QuerySelectorAsync("i, #account b"));
        await screen.Page.ReloadAsync();
        await screen.ShowsAsync("#symbol, #last, #asks tr, #account", $"{symbol};{price};{price} 2 2;{account}");
    }

    [BrowserFact]
    public async Task It_shows_a_lost_connection_and_catches_up_by_itself()
    {
        await ServeAsync();
        await Anyone.Named("guest").PlaceAsync("1 sell A 10 5");
        await using var screen = await Screen.OpenAsync(browser, Gateway.Url);
        await screen.ShowsAsync($"#connection, #banner, {Orders}", "Live;A sell 10 5 Cancel");
        var port = new Uri(Gateway.Url).Port;

        await Gateway.DisposeAsync();
        await screen.ShowsAsync("#banner", "Not connected: no answer from the exchange. Trying again…");
        await SendAsync(await LogInAsync(Exchange, "bob"), "B 1 A 10 2");
        await ListenAsync(port: port);
        Gateway.Open(Exchange.Access);

        await screen.ShowsAsync($"#connection, #banner, #asks tr, {Activity}", "Live;10 3 3;Sold 2 A at 10");

        // An exchange that has lost its memory refuses the page's position.
        await Gateway.DisposeAsync();
        await ListenAsync(port: port);
        Gateway.Open((await StartAsync()).Access);
        await screen.ShowsAsync($"#connection, #spread, {Orders}", "Live;The book is empty");
    }

    [BrowserFact]
    public async Task With_accounts_it_asks_for_a_key()
    {
        await ServeAsync(Accounts);
        await using var screen = await Screen.OpenAsync(browser, Gateway.Url);
        await screen.ShowsAsync("#login label, #banner", "Key;This exchange has accounts. Enter your key to trade.");

        await screen.LogInAsync("ax_wrong");
        await screen.ShowsAsync("#banner", "Login refused: no account has this key.");
        await screen.LogInAsync(AliceKey);
        await screen.ShowsAsync("#banner, #symbol, #account", "GOOG;alice");
        await screen.TypeAsync("b 5 {Enter}");

        await screen.ShowsAsync(Orders, "GOOG buy 5 10 Cancel");
    }

    [BrowserFact]
    public async Task In_a_narrow_window_everything_fits_and_the_mouse_trades()
    {
        await ServeAsync();
        await Bob.PlaceAsync("1 buy A-VERY-LONG-NAME 123456 50");
        await using var screen = await Screen.OpenAsync(browser, Gateway.Url);
        await screen.Page.SetViewportAsync(new() { Width = 340, Height = 700 });
        await screen.ShowsAsync("#bids tr", "123456 50 50");

        foreach (var target in "#bids tr;#ticket label.sell;#ticket button".Split(';'))
            await screen.Page.ClickAsync(target);

        await screen.ShowsAsync("#outcome", "Sold 10 A-VERY-LONG-NAME at 123456");
        Assert.InRange(await screen.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, 340);
    }

    [BrowserFact]
    public async Task A_page_of_another_origin_can_neither_trade_nor_listen()
    {
        await ServeAsync();
        await using var page = await browser.NewPageAsync();
        await page.SetBypassCSPAsync(true);
        var otherOrigin = Gateway.Url.Replace("127.0.0.1", "localhost");
        await page.GoToAsync(otherOrigin + "notices.txt");
        const string attempt = """
            async url => {
              const headers = { "X-Account": "alice", "Content-Type": "application/json" };
              const body = JSON.stringify({ id: 1, symbol: "A", side: "buy", price: 1, quantity: 1 });
              const order = await fetch(url + "api/orders", { method: "POST", headers, body }).catch(() => null);
              const stream = new WebSocket(url.replace("http", "ws") + "api/stream");
              const event = await new Promise(resolve => (stream.onopen = stream.onerror = resolve));
              return `${order?.status ?? "blocked"} ${event.type}`;
            }
            """;

        Assert.Equal("blocked error", await page.EvaluateFunctionAsync<string>(attempt, Gateway.Url));
        Assert.Equal("[]", (await Alice.GetAsync("api/orders")).Text);
        Assert.Equal("200 open", await page.EvaluateFunctionAsync<string>(attempt, otherOrigin));
    }
}
