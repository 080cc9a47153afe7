using ActorExchange.Actors;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.Sessions;

/// <summary>The order-by-order feed.</summary>
public sealed class OrderFeedTests : ExchangeTest
{
    [Fact]
    public async Task It_tells_each_arrival_change_fill_and_removal_and_marks_only_ones_own()
    {
        var exchange = await StartAsync();
        var (ann, bob) = (await LogInAsync(exchange, "ann"), await LogInAsync(exchange, "bob"));
        await SendAsync(bob, "S 70 A 10 5");
        await SendAsync(ann, "S 80 A 10 6");
        await using var watch = ann.WatchOrdersAsync("A").GetAsyncEnumerator();

        Assert.Equal(
            [new(1, Side.Sell, 10, 5, null), new(2, Side.Sell, 10, 6, 80)],
            Assert.IsType<OrderDepth>(await watch.NextAsync()).Asks);
        await SendAsync(bob, "M 70 10 4;B 71 A 10 3;M 70 10 9;C 70");
        await SendAsync(ann, "B 81 A 9 1;HALT A");

        Assert.Equal(
            [
                new OrderReduced(1, 4), new MarketTrade(Side.Buy, 10, 3, default), new OrderFilled(1, 3, 1),
                new OrderRemoved(1), new OrderAdded(new(3, Side.Sell, 10, 9, null)), new OrderRemoved(3),
                new OrderAdded(new(4, Side.Buy, 9, 1, 81)),
            ],
            await UntilHaltAsync(watch));
    }

    [Fact]
    public async Task An_iceberg_hidden_orders_and_stops_look_like_plain_orders_or_like_nothing()
    {
        var hiding = await HeardAsync(
            "S 7 A 10 50 show=2;S 8 A 11 9 hidden;B 9 A MKT 1 stop=99;M 7 10 40;M 8 11 3;B 1 A 10 2;C 8;C 9;C 7");

        Assert.Equal(await HeardAsync("S 1 A 10 2;B 2 A 10 2;S 3 A 10 2;C 3"), hiding);
        Assert.Equal(5, hiding.Count);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public async Task Subscribers_that_join_at_any_time_rebuild_every_queue(int seed)
    {
        var exchange = await StartAsync();
        ExchangeClient[] traders = [await LogInAsync(exchange, "ann"), await LogInAsync(exchange, "bob")];
        var flows = traders.Select((_, who) => FullFlow.Of((10 * seed) + who, symbols: 1).GetEnumerator()).ToArray();
        var followers = new List<Follower>();
        for (var round = 0; round < 120; round++)
        {
            var (trader, flow) = (traders[round % 2], flows[round % 2]);
            if (round % 15 == 0)
                followers.Add(Own(await Follower.StartAsync(trader)));
            for (var left = 60; left > 0 && flow.MoveNext(); left--)
                await trader.Session.PostAsync(Parse(flow.Current) with { Until = 0 });

            // An order at a price of its own marks the end of the round in every feed.
            await SendAsync(trader, $"RESUME S0;S {1_000_000 + round} S0 {Follower.Mark} 1;C {1_000_000 + round}");

            // The snapshot has every order in its place, and comes by another way than the feed.
            var state = PartitionState.Load((await exchange.CaptureAsync()).State);
            var book = state.Instruments[0].Orders.Where(open => open.Shown > 0).ToList();
            foreach (var follower in followers)
            {
                var own = state.Sessions.FindAccount(follower.Account)!.Number;
                Assert.Equal(
                    book.Select(open => new ShownOrder(
                        Number: 0, open.Order.Side, open.Order.Price!.Value, open.Shown,
                        open.Order.Key.Account == own ? open.Order.Key.Id : null)),
                    await follower.QueuesAfterMarkAsync());
            }
        }
    }

    private static async Task<List<MarketEvent>> UntilHaltAsync(IAsyncEnumerator<MarketEvent> watch)
    {
        var events = new List<MarketEvent>();
        for (var next = watch.Current.Sequence + 1; await watch.NextAsync() is not HaltChanged; next++)
        {
            Assert.Equal(next, watch.Current.Sequence);
            events.Add((watch.Current is MarketTrade trade ? trade with { Time = default }
                : watch.Current) with
            { Sequence = 0 });
        }
        return events;
    }

    private async Task<List<MarketEvent>> HeardAsync(string commands)
    {
        var exchange = await StartAsync();
        await using var watch = (await LogInAsync(exchange, "viewer")).WatchOrdersAsync("A").GetAsyncEnumerator();
        await watch.NextAsync();
        await SendAsync(await LogInAsync(exchange, "trader"), $"{commands};HALT A");
        return await UntilHaltAsync(watch);
    }

    /// <summary>Keeps the orders of a feed in the order that it added them.</summary>
    private sealed class Follower(string account, IAsyncEnumerator<MarketEvent> feed, OrderDepth start)
        : IAsyncDisposable
    {
        public const int Mark = 999;

        private readonly List<ShownOrder> orders = [.. start.Bids, .. start.Asks];
        private readonly HashSet<long> numbers = [.. start.Bids.Concat(start.Asks).Select(order => order.Number)];

        public string Account => account;

        public static async Task<Follower> StartAsync(ExchangeClient client)
        {
            var feed = client.WatchOrdersAsync("S0").GetAsyncEnumerator();
            return new(client.Account, feed, Assert.IsType<OrderDepth>(await feed.NextAsync()));
        }

        public async Task<IEnumerable<ShownOrder>> QueuesAfterMarkAsync()
        {
            while (!orders.Exists(order => order.Price == Mark))
                Apply(await feed.NextAsync());
            while (orders.Exists(order => order.Price == Mark))
                Apply(await feed.NextAsync());
            return orders.OrderBy(order => (order.Side, order.Side == Side.Buy ? -order.Price : order.Price))
                .Select(order => order with { Number = 0 });
        }

        public ValueTask DisposeAsync() => feed.DisposeAsync();

        private void Apply(MarketEvent news)
        {
            switch (news)
            {
                case OrderAdded(var order):
                    Assert.True(numbers.Add(order.Number), "a number is used twice");
                    orders.Add(order);
                    break;
                case OrderReduced(var number, var quantity):
                    Assert.InRange(Show(number, quantity), 1, decimal.MaxValue);
                    break;
                case OrderFilled(var number, var filled, var quantity):
                    Assert.Equal(filled, Show(number, quantity));
                    break;
                case OrderRemoved(var number):
                    Show(number, 0);
                    break;
                default:
                    Assert.False(news is OrderDepth or LevelChanged);
                    break;
            }
        }

        /// <returns>By how much the order has shrunk.</returns>
        private decimal Show(long number, decimal quantity)
        {
            var at = orders.FindIndex(order => order.Number == number);
            (var before, orders[at]) = (orders[at].Quantity, orders[at] with { Quantity = quantity });
            if (quantity == 0)
                orders.RemoveAt(at);
            return before - quantity;
        }
    }
}
