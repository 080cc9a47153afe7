using System.Text.Json.Nodes;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Tests.TradingDay;
using Microsoft.Extensions.Time.Testing;

namespace ActorExchange.Tests.Http;

public sealed class HistoryTests : HttpTest
{
    private const string State = "id symbol side status reason price open filled averagePrice";
    private const string Candle = "time open high low close volume trades";

    private readonly FakeTimeProvider clock = new(DayTest.At("01-07 08:00"));

    [Fact]
    public async Task An_order_has_its_state_and_its_fills_in_pages()
    {
        await ServeAsync(Parts() with { Clock = clock });
        await SendAsync(await LogInAsync(Exchange, "bob"), "S 1 A 10 1;S 2 A 11 1;S 3 A 12 2");
        await Alice.PlaceAsync($"{ulong.MaxValue} buy A 12 9");
        clock.Advance(TimeSpan.FromMinutes(1));
        await Alice.SendAsync("PATCH", $"api/orders/{ulong.MaxValue}", "{'price':8,'quantity':3}");

        var path = $"api/orders/{ulong.MaxValue}?limit=2";
        var order = (await Alice.GetAsync(path)).Json;
        var rest = (await Alice.GetAsync($"{path}&cursor={order["fills"]!["next"]}")).Json;

        Assert.Equal($"{ulong.MaxValue} A buy resting 8 3 4 11.25", order.Row(State));
        Assert.Equal("2030-01-07T08:00:00.0000000Z 2030-01-07T08:01:00.0000000Z", order.Row("time updated"));
        Assert.Equal(
            $$"""{"id":"{{ulong.MaxValue}}","symbol":"A","side":"buy","price":"12","quantity":"9"}""",
            order["placed"]!.ToJsonString());
        Assert.Equal(["traded 12 2", "traded 11 1"], order["fills"]!["rows"]!.Rows("kind price quantity"));
        Assert.Equal(order.Row(State), rest.Row(State));
        Assert.Equal(["10 1"], rest["fills"]!["rows"]!.Rows("price quantity"));
        Assert.Null(rest["fills"]!["next"]);
    }

    [Fact]
    public async Task Past_orders_tell_what_became_of_each_and_a_spent_id_stays_the_first_orders()
    {
        await ServeAsync();
        await Alice.PlaceAsync("1 sell A 10 5");
        await Bob.PlaceAsync("1 buy A 10 5");
        await Alice.PlaceAsync("2 sell A 11 5");
        await Alice.SendAsync("DELETE", "api/orders/2");
        await Alice.PlaceAsync("3 buy A market 5");
        await Alice.PlaceAsync("4 buy A 1.5 5");
        await Alice.PlaceAsync("5 buy A 30 5", "'stop':20");
        await Alice.PlaceAsync("1 buy B 7 7");
        await (await LogInAsync(Exchange, "alice")).SubmitAsync(new PlaceOrder(6, "no symbol", Side.Buy, 1, 1));

        Assert.Equal(
            [
                "6 buy rejected symbol 1 0 0", "5 A buy waiting 30 5 0", "4 A buy rejected price 1.5 0 0",
                "3 A buy removed unfilled 0 0", "2 A sell cancelled 11 0 0", "1 A sell filled 10 0 5 10",
            ],
            await AllAsync(Alice, "api/history/orders?limit=2", State));
        Assert.Equal("A filled", (await Alice.GetAsync("api/orders/1")).Json.Row("symbol status"));
    }

    [Fact]
    public async Task An_orders_terms_come_back_in_the_words_that_placed_it()
    {
        const string Terms = "'timeInForce':'fok','postOnly':true,'hidden':true,'day':true,'min':'1','show':'2',"
            + "'stop':'3','trail':'4','spend':'5.5','stp':'oldest','until':'2099-01-01T00:00:00.0000000Z'";
        await ServeAsync();

        await Alice.PlaceAsync("1 buy A market 6", Terms);

        Assert.Equal(
            $"{{'id':'1','symbol':'A','side':'buy','price':'market','quantity':'6',{Terms}}}".Replace('\'', '"'),
            (await Alice.GetAsync("api/orders/1")).Json["placed"]!.ToJsonString());
    }

    [Fact]
    public async Task Nobody_reads_another_accounts_history_not_even_an_operator()
    {
        await ServeAsync(Accounts);
        var (alice, boss) = (Anyone.WithKey(AliceKey), Anyone.WithKey(BossKey));
        await alice.PlaceAsync("1 sell A 10 5");
        await alice.PlaceAsync("2 sell A 11 5");
        await boss.PlaceAsync("1 buy A 10 2");

        Assert.Equal("1 A sell resting 10 3 2 10", (await alice.GetAsync("api/orders/1")).Json.Row(State));
        Assert.Equal("1 A buy filled 10 0 2 10", (await boss.GetAsync("api/orders/1")).Json.Row(State));
        Assert.Equal((404, "id"), (await boss.GetAsync("api/orders/2")).Problem);
        Assert.Equal(["1 buy"], await AllAsync(boss, "api/history/orders?limit=1", "id side"));
        Assert.Equal(["boss buy 1"], await AllAsync(boss, "api/history/fills?", "account side restingId incomingId"));
        foreach (var path in "api/orders/1 api/history/orders api/history/fills".Split(' '))
        {
            Assert.Equal((400, "account"), (await boss.GetAsync($"{path}?account=alice")).Problem);
            Assert.Equal((403, "X-Account"), (await boss.Named("alice").GetAsync(path)).Problem);
        }
    }

    [Fact]
    public async Task Fills_and_trades_come_newest_first_between_two_times()
    {
        const string Range = "from=2030-01-07T09:00:30%2B01:00&to=2030-01-07%2008:05";
        await TradeAsync("EUR/USD");

        Assert.Equal(
            ["buy 9 5", "buy 11 4", "buy 8 3", "buy 12 2", "buy 10 1"],
            await AllAsync(Anyone, "api/history/trades/EUR%2FUSD?limit=2", "side price quantity"));
        Assert.Equal(["8", "12"], await AllAsync(Anyone, $"api/history/trades/EUR%2FUSD?limit=1&{Range}", "price"));
        Assert.Equal(["sell 8", "sell 12"], await AllAsync(Bob, $"api/history/fills?limit=1&{Range}", "side price"));
        Assert.Equal(["3", "2"], await AllAsync(Bob, $"api/history/orders?{Range}", "id"));
        Assert.Equal("""{"rows":[]}""", (await Anyone.GetAsync("api/history/trades/NEW")).Text);
    }

    [Theory]
    [InlineData("1s", "08T00:00:00 9 9 9 9 5 1;07T08:05:00 11 11 11 11 4 1;07T08:00:59 8 8 8 8 3 1;"
        + "07T08:00:30 12 12 12 12 2 1;07T08:00:00 10 10 10 10 1 1")]
    [InlineData("30s&to=2030-01-07T08:05Z", "07T08:00:30 12 12 8 8 5 2;07T08:00:00 10 10 10 10 1 1")]
    [InlineData("5m", "08T00:00:00 9 9 9 9 5 1;07T08:05:00 11 11 11 11 4 1;07T08:00:00 10 12 8 8 6 3")]
    [InlineData("4h&from=2030-01-08", "08T00:00:00 9 9 9 9 5 1")]
    [InlineData("1d", "08T00:00:00 9 9 9 9 5 1;07T00:00:00 10 12 8 11 10 4")]
    public async Task Candles_go_from_a_second_to_a_day(string interval, string expected)
    {
        await TradeAsync("EUR/USD");

        var candles = await AllAsync(Anyone, $"api/candles/EUR%2FUSD?limit=2&interval={interval}", Candle);

        Assert.Equal(expected.Split(';'), candles.Select(row => row.Replace("2030-01-", "").Replace(".0000000Z", "")));
    }

    [Fact]
    public async Task An_answer_has_every_command_that_was_acknowledged_before_it()
    {
        await ServeFaultyAsync();
        var (alice, bob) = (await LogInAsync(Exchange, "alice"), await LogInAsync(Exchange, "bob"));
        await SendAsync(alice, "S 1 A 10 100");

        for (var count = 1; count <= 30; count++)
        {
            await SendAsync(bob, $"B {count} A 10 1");
            Assert.Equal($"{count}", (await Alice.GetAsync("api/orders/1")).Json.Row("filled"));
        }
    }

    [Fact]
    public async Task A_bad_parameter_is_named()
    {
        await ServeAsync();
        string[] intervals = ["", "s", "0s", "7s", "-1s", "1.5m", "60", "1M", "2d", "1w", "99999999999d"];
        (string Path, string Field)[] cases =
        [
            ("orders/one", "id"), ("orders/1?limit=0", "limit"), ("history/orders?limit=1001", "limit"),
            ("history/orders?cursor=", "cursor"), ("history/fills?cursor=-1", "cursor"),
            ("history/fills?from=yesterday", "from"), ("history/trades/A?to=2030-02-30", "to"),
            ("history/trades/A%20B", "symbol"), ("history/orders?symbol=A", "symbol"),
            ("history/fills?limit=1&limit=2", "limit"), ("candles/A", "interval"),
            .. intervals.Select(interval => ($"candles/A?interval={interval}", "interval")),
        ];

        foreach (var (path, field) in cases)
            Assert.Equal((400, field), (await Alice.GetAsync($"api/{path}")).Problem);
        Assert.Equal((400, "X-Account"), (await Anyone.GetAsync("api/history/orders")).Problem);
    }

    [Theory]
    [InlineData("cursor=0")]
    [InlineData("to=0001-01-01")]
    [InlineData("from=9999-12-31")]
    [InlineData("from=2030-01-08&to=2030-01-07")]
    public async Task A_range_with_nothing_in_it_gives_an_empty_last_page(string range)
    {
        await TradeAsync("A");

        foreach (var path in "history/orders? history/fills? history/trades/A? candles/A?interval=1m&".Split(' '))
            Assert.Equal("""{"rows":[]}""", (await Bob.GetAsync($"api/{path}{range}")).Text);
    }

    [Fact]
    public async Task A_history_that_cannot_be_read_is_a_503_until_it_can()
    {
        var store = await ServeFaultyAsync();
        await Alice.PlaceAsync("1 buy A 10 5");
        await Alice.GetAsync("api/orders/1");

        store.Break();
        Assert.Equal((503, null), (await Alice.GetAsync("api/orders/1")).Problem);
        store.Mend();

        await Wait.UntilAsync(async () => (await Alice.GetAsync("api/orders/1")).Status == 200);
    }

    [Fact]
    public async Task A_caller_who_gives_up_on_a_slow_look_up_frees_the_connection()
    {
        var store = await ServeFaultyAsync(Defaults with { MaxConnections = 1 });
        var client = await LogInAsync(Exchange, "alice");
        await SendAsync(client, "B 1 A 10 5");
        await client.History.GetOrderAsync(1).Soon();
        var (reached, released) = (new TaskCompletionSource(), new TaskCompletionSource());
        store.BeforeRead = () =>
        {
            reached.TrySetResult();
            return released.Task;
        };
        using var impatient = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        var lookUp = (Alice with { Client = impatient }).GetAsync("api/orders/1");
        await reached.Task.Soon();
        impatient.CancelPendingRequests();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => lookUp);
        await Wait.UntilAsync(async () => await Record.ExceptionAsync(() => Anyone.GetAsync("health")) is null);
        released.SetResult();
    }

    /// <summary>The rows of every page.</summary>
    private static async Task<List<string>> AllAsync(Caller caller, string path, string fields)
    {
        var (rows, next) = (new List<string>(), (JsonNode?)null);
        do
        {
            var page = (await caller.GetAsync(next is null ? path : $"{path}&cursor={next}")).Json;
            rows.AddRange(page["rows"]!.Rows(fields));
            next = page["next"];
        }
        while (next is not null);
        return rows;
    }

    private async Task TradeAsync(string symbol)
    {
        await ServeAsync(Parts() with { Clock = clock });
        (string Time, int Price)[] trades =
            [("07 08:00:00", 10), ("07 08:00:30", 12), ("07 08:00:59.9", 8), ("07 08:05", 11), ("08 00:00", 9)];
        foreach (var (index, (time, price)) in trades.Index())
        {
            clock.SetUtcNow(DayTest.At($"01-{time}"));
            await Bob.PlaceAsync($"{index + 1} sell {symbol} {price} {index + 1}");
            await Alice.PlaceAsync($"{index + 1} buy {symbol} {price} {index + 1}");
        }
    }
}
