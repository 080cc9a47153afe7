using ActorExchange.Client;
using ActorExchange.Tests.TradingDay;
using Microsoft.Extensions.Time.Testing;

namespace ActorExchange.Tests.Http;

public sealed class PageHistoryTests(Chromium browser) : HttpTest, IClassFixture<Chromium>
{
    private const string Interval = "#intervals label:has(:checked)", Past = "#past-orders td:not(:first-child)";

    // Each drawn candle's open, close, low, high and volume.
    private const string Drawn = """
        (from, to) => {
          const [prices, volumes] = echarts.getInstanceByDom(chart)?.getOption()?.series ?? [];
          const candles = prices?.data.map((candle, at) => [...candle, volumes.data[at].value].join(" ")) ?? [];
          return candles.slice(from, to).join(";");
        }
        """;

    private readonly FakeTimeProvider clock = new(DayTest.At("01-07 08:00"));
    private int ids;

    [BrowserFact]
    public async Task The_chart_starts_from_all_trades_and_keeps_its_interval_across_a_reload()
    {
        var bob = await StartTradingAsync();
        await TradeAsync(bob, Enumerable.Repeat(10, 150));
        clock.Advance(TimeSpan.FromSeconds(30));
        await TradeAsync(bob, [12, 8]);
        await using var screen = await Screen.OpenAsync(browser, Gateway.Url);
        await DrawsAsync(screen, "10 10 10 10 150;12 8 8 12 2");

        await screen.TypeAsync("i i");
        await screen.ShowsAsync(Interval, "1m");
        await DrawsAsync(screen, "10 8 8 12 152");
        await screen.Page.ReloadAsync();

        await screen.ShowsAsync(Interval, "1m");
        await DrawsAsync(screen, "10 8 8 12 152");
        await screen.TypeAsync("/ NEW {Enter}");
        await screen.ShowsAsync("#no-trades", "No trades yet");
        await DrawsAsync(screen, "");
    }

    [BrowserFact]
    public async Task Trades_during_the_start_and_a_lost_connection_count_once()
    {
        var bob = await StartTradingAsync();
        var opening = Screen.OpenAsync(browser, Gateway.Url);
        while (!opening.IsCompleted)
            await TradeAsync(bob, [10]);
        await using var screen = await opening;
        while (await screen.Page.EvaluateFunctionAsync<string>(Drawn, 0) == "")
            await TradeAsync(bob, [10]);
        await TradeAsync(bob, [10]);
        var first = $"10 10 10 10 {ids / 2}";
        await DrawsAsync(screen, first);

        await ReopenAsync(async () =>
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            await TradeAsync(bob, [11]);
            return Exchange;
        });
        await DrawsAsync(screen, $"{first};11 11 11 11 1");
        await TradeAsync(bob, [13]);
        clock.Advance(TimeSpan.FromSeconds(1));
        await TradeAsync(bob, [9]);
        await DrawsAsync(screen, $"{first};11 13 11 13 2;9 9 9 9 1");

        await ReopenAsync(() => StartAsync());
        await screen.ShowsAsync("#connection, #no-trades", "Live;No trades yet");
        await DrawsAsync(screen, "");
    }

    [BrowserFact]
    public async Task Going_back_loads_older_candles_and_stays_there_until_asked()
    {
        var bob = await StartTradingAsync();
        for (var price = 1; price <= 320; price++, clock.Advance(TimeSpan.FromSeconds(1)))
            await TradeAsync(bob, [price]);
        await using var screen = await Screen.OpenAsync(browser, Gateway.Url);
        await screen.GivesAsync("320 320 320 320 1", Drawn, -1);

        var box = await (await screen.Page.QuerySelectorAsync("#chart")).BoundingBoxAsync();
        await screen.Page.Mouse.MoveAsync(box.X + 100, box.Y + 100);
        await screen.Page.Mouse.DownAsync();
        await screen.Page.Mouse.MoveAsync(box.X + 149, box.Y + 100);
        await screen.Page.Mouse.UpAsync();
        await screen.GivesAsync("315 315 315 315 1", Drawn, -1);
        await Wait.UntilAsync(async () =>
        {
            await screen.TypeAsync("{ArrowLeft}");
            return await screen.Page.EvaluateFunctionAsync<string>(Drawn, 0, 1) == "1 1 1 1 1";
        });
        await TradeAsync(bob, [500]);
        await screen.ShowsAsync("#last", "500");
        await screen.GivesAsync("1 1 1 1 1", Drawn, 0, 1);

        await screen.Page.ClickAsync("#latest");
        await screen.GivesAsync("320 320 320 320 1;500 500 500 500 1", Drawn, -2);
        await screen.ShowsAsync("#latest", "");
    }

    [BrowserFact]
    public async Task It_says_when_the_history_is_unavailable_and_recovers_by_itself()
    {
        const string Notes = """
            () => [...document.querySelectorAll("#no-trades, #past-orders .empty")]
              .filter(it => it.checkVisibility()).map(it => it.textContent.split(":")[0]).join(";")
            """;
        var store = await ServeFaultyAsync();
        var guest = await LogInAsync(Exchange, "guest");
        await SendAsync(guest, "S 1 A 10 1;B 2 A 10 1");
        await guest.History.GetOrdersAsync().Soon();
        store.Break();
        await using var screen = await Screen.OpenAsync(browser, Gateway.Url);
        await screen.TypeAsync("p");
        await screen.GivesAsync("Waiting for the history;Waiting for the history", Notes);

        store.Mend();

        await screen.GivesAsync("", Notes);
        await DrawsAsync(screen, "10 10 10 10 1");
        await screen.ShowsAsync(Past, "buy 1 A at 10;1;10;Filled;sell 1 A at 10;1;10;Filled");
    }

    [BrowserFact]
    public async Task Past_orders_show_their_outcome_as_text_and_belong_to_the_account()
    {
        const string Symbol = "<i>&amp";
        await ServeAsync();
        var guest = await LogInAsync(Exchange, "guest");
        await SendAsync(await LogInAsync(Exchange, "bob"), $"S 1 {Symbol} 10 2;S 2 {Symbol} 11 1");
        await SendAsync(guest, $"B 1 {Symbol} MKT 5;B 2 A 1.5 1;B 3 A 7 1");
        await using var screen = await Screen.OpenAsync(browser, Gateway.Url);

        await screen.TypeAsync("p");

        var finished = $"buy 1 A at 1.5;0;–;Rejected: price;buy 5 {Symbol} at market;3;10.33…;"
            + "Removed: nothing more to trade with";
        await screen.ShowsAsync(Past, $"buy 1 A at 7;0;–;Open;{finished}");
        Assert.Null(await screen.Page.QuerySelectorAsync("i"));
        await SendAsync(guest, "C 3");
        await screen.ShowsAsync(Past, $"buy 1 A at 7;0;–;Cancelled;{finished}");
        await screen.Page.SetViewportAsync(new() { Width = 340, Height = 700 });
        await screen.GivesAsync(
            "false false",
            "() => ['html', '#past-orders'].map(it => document.querySelector(it).scrollWidth > 340).join(' ')");

        await screen.LogInAsync("carol");
        await screen.ShowsAsync($"{Past}, #past-orders .empty", "No orders yet");
        await screen.TypeAsync("o");
        await screen.ShowsAsync("#orders .empty", "No open orders");
    }

    [BrowserFact]
    public async Task Older_orders_load_on_request_and_keep_up_too()
    {
        const string Oldest = "#past-orders tr:last-child td:not(:first-child)";
        const string Count = "() => String(document.querySelectorAll('#past-orders tbody tr').length)";
        await ServeAsync();
        var guest = await LogInAsync(Exchange, "guest");
        await SendAsync(guest, string.Join(';', Enumerable.Range(1, 60).Select(id => $"S {id} A {id} 2")));
        await using var screen = await Screen.OpenAsync(browser, Gateway.Url);
        await screen.TypeAsync("p");
        await screen.ShowsAsync($"{Oldest}, #older", "sell 2 A at 11;0;–;Open;Show older orders");

        await screen.TypeAsync("{Tab} {Enter}");
        await screen.ShowsAsync($"{Oldest}, #older", "sell 2 A at 1;0;–;Open");
        await SendAsync(guest, "B 61 A 1 2");

        await screen.ShowsAsync(Oldest, "sell 2 A at 1;2;1;Filled");
        await screen.GivesAsync("61", Count);
    }

    private static Task DrawsAsync(Screen screen, string candles) => screen.GivesAsync(candles, Drawn, 0);

    private async Task<ExchangeClient> StartTradingAsync()
    {
        await ServeAsync(Parts("instruments.A.tick = 1") with { Clock = clock });
        return await LogInAsync(Exchange, "bob");
    }

    private Task<string[]> TradeAsync(ExchangeClient client, IEnumerable<int> prices) => SendAsync(
        client, string.Join(';', prices.Select(price => $"S {++ids} A {price} 1;B {++ids} A {price} 1")));
}
