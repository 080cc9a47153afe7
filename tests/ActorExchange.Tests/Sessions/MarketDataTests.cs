using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Sessions;

public sealed class MarketDataTests : ExchangeTest
{
    [Fact]
    public async Task A_subscription_is_a_snapshot_and_then_numbered_changes_with_nothing_hidden_in_them()
    {
        var exchange = await StartAsync();
        var (trader, viewer) = (await LogInAsync(exchange, "trader"), await LogInAsync(exchange, "viewer"));
        await SendAsync(trader, "S 1 A 101 100 show=10;B 2 A 99 5;B 3 A MKT 1 stop=200");
        await using var watch = viewer.WatchAsync("A").GetAsyncEnumerator();

        var snapshot = Assert.IsType<Depth>(await watch.NextAsync());
        Assert.Equal([new(99, 5), new DepthLevel(101, 10)], snapshot.Bids.Concat(snapshot.Asks));

        var time = (await trader.SubmitAsync(new PlaceOrder(4, "A", Side.Buy, 101, 4)))[0].Time;
        await SendAsync(trader, "B 5 B 1 1;C 2;HALT A");
        MarketEvent[] events =
            [await watch.NextAsync(), await watch.NextAsync(), await watch.NextAsync(), await watch.NextAsync()];
        Assert.Equal([2, 3, 4, 5], events.Select(news => news.Sequence));
        Assert.Equal<MarketEvent>(
            [new MarketTrade(Side.Buy, 101, 4, time), new LevelChanged(Side.Sell, 101, 6), new LevelChanged(
                Side.Buy, 99, 0), new HaltChanged(true)],
            events.Select(news => news with { Sequence = 0 }));
        Assert.Empty(await viewer.GetOrdersAsync());
    }

    [Fact]
    public async Task Subscribers_that_join_under_load_each_rebuild_the_book()
    {
        var exchange = await StartAsync();
        var trader = await LogInAsync(exchange, "trader");
        var ladders = new List<Task<Depth>>();
        foreach (var chunk in new OrderFlow(seed: 1, symbols: 1).Take(6000).Chunk(1000))
        {
            ladders.Add(FollowUntilHaltAsync((await LogInAsync(exchange, "viewer")).WatchAsync("S0")));
            foreach (var line in chunk)
                await trader.Session.PostAsync(Parse(line));
        }
        await SendAsync(trader, "B 9001 S0 1 1;HALT S0");

        var depth = await trader.GetDepthAsync("S0");
        Assert.All(await Task.WhenAll(ladders).Soon(), ladder =>
            Assert.Equal([.. depth.Bids, .. depth.Asks], ladder.Bids.Concat(ladder.Asks)));
    }

    [Fact]
    public async Task A_subscriber_that_stops_reading_holds_up_nobody_and_then_gets_a_fresh_snapshot()
    {
        var exchange = await StartAsync();
        var (trader, viewer) = (await LogInAsync(exchange, "trader"), await LogInAsync(exchange, "viewer"));
        await using var watch = viewer.WatchAsync("A").GetAsyncEnumerator();
        await watch.NextAsync();

        for (var id = 1UL; id <= 200_000; id++)
            await trader.PostAsync(new PlaceOrder(id, "A", Side.Buy, 5, 1));
        await trader.FlushAsync().Soon();

        var changes = 0;
        while (await watch.NextAsync() is LevelChanged)
            changes++;
        Assert.InRange(changes, 1, 199_999);
        Assert.Equal([new DepthLevel(5, 200_000)], Assert.IsType<Depth>(watch.Current).Bids);
    }

    [Fact]
    public async Task Many_small_changes_wait_for_a_subscriber_without_a_new_snapshot()
    {
        var exchange = await StartAsync();
        var (trader, viewer) = (await LogInAsync(exchange, "trader"), await LogInAsync(exchange, "viewer"));
        await using var watch = viewer.WatchAsync("A").GetAsyncEnumerator();
        await watch.NextAsync();

        for (var id = 1UL; id <= 1000; id++)
            await trader.SubmitAsync(new PlaceOrder(id, "A", Side.Buy, 5, 1)).Soon();

        for (var total = 1; total <= 1000; total++)
            Assert.Equal(total, Assert.IsType<LevelChanged>(await watch.NextAsync()).Quantity);
    }

    [Fact]
    public async Task A_burst_of_queries_enters_the_pipeline_a_few_at_a_time()
    {
        var levels = new LevelCounter();
        var client = await LogInAsync(await StartAsync(Parts() with { Sinks = [levels] }), "a");
        await SendAsync(client, "B 1 A 1 1");

        var answers = await Task.WhenAll(Enumerable.Range(0, 1000).Select(_ => client.GetDepthAsync("A"))).Soon();

        Assert.All(answers, depth => Assert.Single(depth.Bids));
        Assert.InRange(levels.MostInABatch, 1, 4);
    }

    [Fact]
    public async Task Instruments_report_levels_only_while_someone_is_watching_them()
    {
        var levels = new LevelCounter();
        var client = await LogInAsync(await StartAsync(Parts() with { Sinks = [levels] }), "a");

        await SendAsync(client, "B 1 A 1 1");
        await using (var watch = client.WatchAsync("A").GetAsyncEnumerator())
        {
            await watch.NextAsync();
            await SendAsync(client, "B 2 A 1 1;B 3 B 1 1");
        }
        await SendAsync(client, "B 4 A 1 1");

        Assert.Equal(1, levels.Count);
    }

    [Fact]
    public async Task Answers_far_larger_than_a_frame_cross_Akka_Remote_whole()
    {
        const int Orders = 120_000;
        var client = Own(await Client.ExchangeClient.ConnectAsync(Listen(await StartAsync())));
        for (var id = 1UL; id <= Orders; id++)
            await client.PostAsync(new PlaceOrder(id, "A", Side.Sell, id, 1));

        Assert.Equal(Orders, (await client.GetDepthAsync("A").Soon()).Asks.Count);
        Assert.Equal([1m, 2m], (await client.GetDepthAsync("A", levels: 2)).Asks.Select(level => level.Price));
        Assert.Equal(Orders, (await client.GetOrdersAsync("A").Soon()).Count);
        Assert.Equal(Orders, (await client.SubmitAsync(new PlaceOrder(0, "A", Side.Buy, null, Orders)).Soon()).Count);
        Assert.Equal(
            Enumerable.Range(Orders - 99, 100).Select(price => (decimal)price),
            (await client.GetTradesAsync("A")).Select(trade => trade.Price));
    }

    private static async Task<Depth> FollowUntilHaltAsync(IAsyncEnumerable<MarketEvent> events)
    {
        var ladder = new Client.Ladder("S0");
        await foreach (var news in events)
        {
            ladder.Apply(news);
            if (ladder.Status.IsHalted)
                break;
        }
        return new Depth([.. ladder.Levels(Side.Buy)], [.. ladder.Levels(Side.Sell)], true);
    }

    private sealed class LevelCounter : IReportSink
    {
        public int Count { get; private set; }

        public int MostInABatch { get; private set; }

        public void Publish(RoutedBatch batch)
        {
            MostInABatch = Math.Max(MostInABatch, batch.Input.Count);
            for (var reports = batch.ReadReports(); reports.MoveNext();)
            {
                if (reports.Current.Kind == PackedReport.Level)
                    Count += batch.Input.Commands[reports.Command].Kind == CommandKind.Query ? 0 : 1;
            }
        }
    }
}
