using ActorExchange.Actors.History;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.History;

/// <summary>What is kept where, and for how long.</summary>
public sealed class KeepingTests : HistoryTest
{
    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task A_snapshot_holds_no_reports_and_a_client_catches_up_from_the_very_first(Engine engine)
    {
        const int Reports = 600_000;
        var site = await SiteAsync(engine);
        await TradeAsync(site, ann => FloodAsync(ann, Reports), snapshot: true);

        Assert.InRange((long)(await site.SqlAsync("SELECT sum(length(snapshot)) FROM exchange_snapshots"))!, 1, 500);
        Assert.Equal(await RecoverAsync(site, isFull: true), await RecoverAsync(site, isFull: false));
        await RunAsync(site, async (exchange, _) =>
        {
            var ann = Own(await exchange.ConnectAsync(new() { Account = "ann", ReportsAfter = 0 }));
            Assert.Equal(12_346UL, (await ann.GetReportsAsync(after: 12_345))[0].OrderId);
            await using var reports = ann.ReadReportsAsync().GetAsyncEnumerator();
            return await AssertInOrderAsync(reports, Reports);
        });
    }

    [Fact]
    public async Task A_reader_that_falls_far_behind_goes_on_from_the_history_and_then_from_memory()
    {
        var exchange = await StartAsync(Parts() with { Journal = (await OpenAsync(await SiteAsync())).Journal() });
        var (slow, busy) = (await LogInAsync(exchange, "ann"), await LogInAsync(exchange, "ann"));
        await busy.SubmitAsync(new CancelOrder(0));
        await using var reports = slow.ReadReportsAsync().GetAsyncEnumerator();
        await reports.NextAsync();

        await FloodAsync(busy, 500_000);

        await AssertInOrderAsync(reports, 500_000);
        Assert.Equal(["B 1 A 1 1"], await SendAsync(slow, "B 1 A 1 1"));
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task What_is_older_than_the_retention_is_hidden_at_once_and_then_deleted(Engine engine)
    {
        const string Settings = "history { retention = 1h, checkpoint-every = 500 }";
        var site = await SiteAsync(engine);
        await RunAsync(site, (exchange, _) => TradeAsync(exchange, ..3000), Settings);
        var cutoff = Clock.GetUtcNow().AddMinutes(30);
        Clock.Advance(TimeSpan.FromMinutes(50));

        var kept = await RunAsync(
            site,
            async (exchange, store) =>
            {
                var ann = await LogInAsync(exchange, "ann");
                await SendAsync(ann, "C *;S 9001 S0 5 1;B 9002 S0 5 1");
                Clock.Advance(TimeSpan.FromMinutes(40));

                Assert.Null(await ann.History.GetOrderAsync(1));

                // A write wakes the historian, which would otherwise see the new time only after a minute.
                await ann.SubmitAsync(new CancelOrder(1));
                var rows = await WholeHistory.OfAsync(ann, Symbols);
                await Wait.UntilAsync(async () => await site.SqlAsync(
                    "SELECT count(*) FROM exchange_history WHERE time < @p0", cutoff.AddMinutes(-2).UtcTicks) is 0L);
                await Wait.UntilAsync(async () => (await RowsAsync(store, Shelf.CheckpointPieces)).Count <= 2);
                var refusal = await Assert.ThrowsAsync<ExchangeException>(
                    () => exchange.ConnectAsync(new() { Account = "ann", ReportsAfter = 0 }));
                Assert.Equal(ExchangeError.TooFarBehind, refusal.Error);
                Assert.Contains("report 1 is needed, but the oldest still kept is", refusal.Message);
                return rows;
            },
            Settings);

        Assert.Equal([9001, 9002], kept.OfType<PastOrder>().Select(order => (int)order.Placed.Id));
        Assert.Equal(2, kept.OfType<Candle>().Count());
        Assert.Equal(5, Assert.Single(kept.OfType<MarketTrade>()).Price);
        Assert.Equal(await RecoverAsync(site, isFull: true), await RecoverAsync(site, isFull: false));
        await site.SqlAsync("DELETE FROM exchange_history");
        Assert.Equal(
            kept, await RunAsync(site, async (exchange, _) =>
                await WholeHistory.OfAsync(await LogInAsync(exchange, "ann"), Symbols), Settings));
    }

    [Fact]
    public async Task Without_a_journal_the_newest_is_kept_and_a_quiet_account_keeps_its_last_reports()
    {
        var exchange = await StartAsync("history.memory-megabytes = 2");
        var (quiet, busy) = (await LogInAsync(exchange, "quiet"), await LogInAsync(exchange, "busy"));
        await SendAsync(quiet, "B 1 B 1 1");

        await FloodAsync(busy, 400_000, id => new PlaceOrder(id, "A", Side.Buy, null, 1));

        var kept = 0;
        await Wait.UntilAsync(async () =>
            (kept = (await WholeHistory.ReadAsync(query => busy.History.GetOrdersAsync(query))).Count) < 50_000);
        Assert.InRange(kept, 1, 50_000);
        Assert.NotNull(await busy.History.GetOrderAsync(400_000));
        Assert.Null(await busy.History.GetOrderAsync(1));
        Assert.Single(await quiet.GetReportsAsync(after: 0));
        Assert.Equal(
            ExchangeError.TooFarBehind,
            (await Assert.ThrowsAsync<ExchangeException>(() => busy.GetReportsAsync(after: 0))).Error);
    }

    [Fact]
    public async Task The_index_stays_a_few_runs_and_leaves_no_pages_behind() => await RunAsync(
        await SiteAsync(),
        async (exchange, store) =>
        {
            await TradeAsync(exchange, ..30_000, every: 100);

            await Wait.UntilAsync(async () =>
                (await RowsAsync(store, Shelf.Index)).DistinctBy(
                    page => Convert.ToHexString(page.Key[..9])).Count() < 12);
            return store;
        });

    private static async Task<int> AssertInOrderAsync(IAsyncEnumerator<Report> reports, int count)
    {
        for (var id = 1UL; id <= (ulong)count; id++)
        {
            if (!await reports.MoveNextAsync() || reports.Current.OrderId != id)
                Assert.Fail($"the report of {id} is missing");
        }
        return count;
    }
}
