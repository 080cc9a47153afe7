using ActorExchange.Actors.History;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Tests.History;

public sealed class LookupTests : HistoryTest
{
    [Fact]
    public async Task An_order_has_its_terms_its_state_and_its_fills_over_the_wire()
    {
        var exchange = await StartAsync(Parts("instruments.A { tick = 0.5, lot = 0.5 }") with { Clock = Clock });
        await using var ann = await ExchangeClient.ConnectAsync(Listen(exchange), new() { Account = "ann" });
        var placed = new PlaceOrder(ulong.MaxValue, "A", Side.Buy, 11, 4) { Show = 1 };
        await SendAsync(await LogInAsync(exchange, "bob"), "S 1 A 10 0.5;S 2 A 10.5 1.5");

        await ann.PostAsync(placed);
        await SendAtAsync(ann, "01-07 09:00", $"M {placed.Id} 9 1;B {placed.Id} A 1 1");
        var (order, fills) = (await ann.History.GetOrderAsync(placed.Id))!;

        Assert.Equal(
            (placed, OrderStatus.Resting, 9, 1, "2", 10.375m, At("01-07 09:00")),
            (order.Placed, order.Status, order.Price, order.Open, $"{order.Filled}", order.AveragePrice,
                order.Updated));
        Assert.Equal([10.5m, 10], fills.Rows.Select(fill => fill.Price));
        Assert.Equal([order], (await ann.History.GetOrdersAsync()).Rows);
    }

    [Fact]
    public async Task An_answer_includes_what_another_client_has_just_had_acknowledged()
    {
        var exchange = await StartAsync(Parts() with { Journal = (await OpenAsync(await SiteAsync())).Journal() });
        var (ann, bob) = (await LogInAsync(exchange, "ann"), await LogInAsync(exchange, "bob"));

        for (var round = 1; round <= 200; round++)
        {
            await SendAsync(ann, $"S {2 * round} A {round} 1;B {(2 * round) + 1} A {round} 1");

            Assert.Equal(round, (await bob.History.GetTradesAsync("A", new() { Limit = 1 })).Rows[0].Price);
        }
    }

    [Fact]
    public async Task Nobody_sees_another_accounts_orders_or_fills_not_even_an_operator()
    {
        var exchange = await StartAsync();
        var (ann, bob) = (await LogInAsync(exchange, "ann"), await LogInAsync(exchange, "bob"));
        await SendAsync(ann, "S 1 A 10 5;S 2 A 11 5");
        await SendAsync(bob, "B 1 A 10 3");
        var boss = await LogInAsync(exchange, "boss");

        Assert.Null(await bob.History.GetOrderAsync(2));
        Assert.Equal(Side.Buy, Assert.Single((await bob.History.GetOrdersAsync()).Rows).Placed.Side);
        Assert.Null(Assert.Single((await bob.History.GetOrderAsync(1))!.Fills.Rows).RestingId);
        Assert.Null(await boss.History.GetOrderAsync(1));
        Assert.Empty((await boss.History.GetOrdersAsync()).Rows);
        Assert.Empty((await boss.History.GetFillsAsync(new() { Cursor = "999" })).Rows);
    }

    [Fact]
    public async Task A_rejected_order_is_there_whatever_was_wrong_with_it()
    {
        var ann = await StartDayAsync("");
        await ann.SubmitAsync(new PlaceOrder(1, "no good", Side.Buy, 1, 1));
        await ann.SubmitAsync(new PlaceOrder(2, "A", Side.Buy, decimal.MaxValue, 1));

        Assert.Equal(
            [("A", 0, OrderStatus.Rejected, Reason.Price), ("", 1, OrderStatus.Rejected, Reason.Symbol)],
            (await ann.History.GetOrdersAsync()).Rows.Select(
                order => (order.Placed.Symbol, order.Price, order.Status, order.Reason)));
    }

    [Fact]
    public async Task Sums_beyond_eighteen_digits_are_exact()
    {
        const long Huge = 900_000_000_000_000_001;
        var ann = await StartDayAsync($"instruments.A.max-quantity = {Huge}");
        for (var id = 1; id <= 20; id++)
            await SendAsync(ann, $"S {id} A {Huge} {Huge};B {100 + id} A {Huge} {Huge}");

        Assert.Equal(20m * Huge, (await ann.History.GetCandlesAsync("A", TimeSpan.FromDays(1))).Rows[0].Volume);
        Assert.Equal(Huge, (await ann.History.GetOrderAsync(1))!.Order.AveragePrice);
    }

    [Fact]
    public async Task A_malformed_query_names_its_fault_and_leaves_the_session_alone()
    {
        var history = (await StartDayAsync("")).History;

        await AssertRefusedAsync("from 1 to 1000", () => history.GetOrdersAsync(new() { Limit = 1001 }));
        await AssertRefusedAsync("from 1 to 1000", () => history.GetOrderAsync(1, new() { Limit = 0 }));
        await AssertRefusedAsync("cursor", () => history.GetFillsAsync(new() { Cursor = "next" }));
        await AssertRefusedAsync("printable", () => history.GetTradesAsync("no good"));
        foreach (var seconds in (double[])[0, 0.5, 7, 172_800, -1])
            await AssertRefusedAsync(
                "divides a day", () => history.GetCandlesAsync("A", TimeSpan.FromSeconds(seconds)));
        Assert.Empty((await history.GetCandlesAsync("A", TimeSpan.FromDays(1))).Rows);

        static async Task AssertRefusedAsync(string cause, Func<Task> ask) =>
            Assert.Contains(cause, (await Assert.ThrowsAsync<ArgumentException>(ask)).Message);
    }

    [Fact]
    public async Task A_look_up_that_needs_too_much_gives_a_short_page_or_says_so()
    {
        var site = await SiteAsync();
        await RunAsync(site, async (exchange, _) =>
        {
            var ann = await LogInAsync(exchange, "ann");
            await ann.SubmitAsync(new PlaceOrder(0, "A", Side.Buy, 1, 50_000));
            await FloodAsync(ann, 20_000, id => new PlaceOrder(10_000 + id, "A", Side.Sell, 1, 1));
            await ann.SubmitAsync(new PlaceOrder(9999, "A", Side.Buy, 1, 1));
            await FloodAsync(ann, 20_000, _ => new ModifyOrder(9999, 1, 1));
            return await TradeAsync(exchange, ..2000);
        });
        var journal = (await OpenAsync(site)).Journal();
        var (head, _) = (await Head.LoadAsync(journal.History, journal))!.Value;

        var page = await AskAsync(QueryKind.PastOrders);
        var refusal = await Assert.ThrowsAsync<ExchangeException>(() => AskAsync(QueryKind.PastOrder));

        Assert.True(page.HasMore);
        Assert.InRange(page.Rows.Count, 1, 999);
        Assert.Equal(ExchangeError.LimitReached, refusal.Error);
        Assert.False((await AskAsync(QueryKind.PastOrder, id: 9999)).Order.IsEmpty);

        Task<LookupAnswer> AskAsync(QueryKind kind, long id = 0) =>
            new Lookups(journal.History, head, account: 1, cutoff: 0, budget: 150_000)
                .AnswerAsync(new(1, kind, default, id) { Lookup = new(0, long.MaxValue, long.MaxValue, 1000) });
    }

    [Fact]
    public async Task Look_ups_that_hang_hold_up_no_trading_and_are_bounded() => await RunAsync(
        await SiteAsync(),
        async (exchange, store) =>
        {
            var (ann, again) = (await LogInAsync(exchange, "ann"), await LogInAsync(exchange, "ann"));
            await ann.History.GetOrdersAsync();
            var gate = new TaskCompletionSource();
            store.BeforeRead = () => gate.Task;
            var asked = Enumerable.Range(0, SessionLimits.Feeds).Select(_ => ann.History.GetOrdersAsync()).ToList();

            Assert.Equal(["S 1 A 1 1", "E 1 2 1 1 1"], await SendAsync(ann, "S 1 A 1 1;B 2 A 1 1"));
            var refusal = await Assert.ThrowsAsync<ExchangeException>(() => again.History.GetOrdersAsync());
            Assert.Equal(ExchangeError.LimitReached, refusal.Error);
            gate.SetResult();
            return await Task.WhenAll(asked);
        });
}
