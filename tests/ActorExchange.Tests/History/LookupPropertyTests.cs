using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Packed;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.History;

/// <summary>Every kind of look-up, after seeded flows, against what the clients saw at the time.</summary>
public sealed class LookupPropertyTests : HistoryTest
{
    private static readonly int[] Intervals = [1, 15, 60, 300, 675, 3600, 14_400, 86_400];

    [Theory, On(Engine.Sqlite, 1), On(Engine.Sqlite, 2), On(Engine.Postgres, 3), InlineData(null, 4)]
    public async Task Look_ups_agree_with_what_happened(Engine? engine, int seed)
    {
        var journal = engine is { } kind ? (await OpenAsync(await SiteAsync(kind))).Journal() : null;
        var exchange = await StartAsync(Parts() with { Journal = journal, Clock = Clock });
        ExchangeClient[] clients = [await LogInAsync(exchange, "ann"), await LogInAsync(exchange, "bob")];
        await using var market = clients[0].WatchAsync("S0").GetAsyncEnumerator();
        await market.NextAsync();
        var (random, start) = (new Random(seed), Clock.GetUtcNow());

        var placed = await TradeAsync(clients, random);

        foreach (var (client, orders) in clients.Zip(placed))
            await CheckAccountAsync(client, orders, random, start);
        var trades = await TradesAsync(clients[0], market);
        foreach (var query in Queries(random, start))
        {
            var history = clients[1].History;
            Assert.Equal(
                Within(trades, query, trade => trade.Time),
                await WholeHistory.ReadAsync(page => history.GetTradesAsync("S0", page), query));
            foreach (var interval in Intervals.Select(seconds => TimeSpan.FromSeconds(seconds)))
            {
                Assert.Equal(
                    Within(NaiveHistory.Candles(trades, interval), query, candle => candle.Time),
                    await WholeHistory.ReadAsync(page => history.GetCandlesAsync("S0", interval, page), query));
            }
        }
    }

    private static List<T> Within<T>(IEnumerable<T> rows, HistoryQuery query, Func<T, DateTimeOffset> time) =>
        [.. rows.Where(row => !(time(row) < query.From) && !(time(row) >= query.To))];

    private static async Task<List<MarketTrade>> TradesAsync(
        ExchangeClient client, IAsyncEnumerator<MarketEvent> market)
    {
        await SendAsync(client, "RESUME S0;UNCROSS S0;B 0 S0 77 1");
        var trades = new List<MarketTrade>();
        while (await market.NextAsync() is not LevelChanged { Price: 77 })
        {
            if (market.Current is MarketTrade trade)
                trades.Add(trade with { Sequence = 0 });
        }
        Assert.InRange(trades.Count, 500, int.MaxValue);
        return trades;
    }

    // The second account's ids are scattered, and the first's rise.
    private async Task<List<PlaceOrder>[]> TradeAsync(ExchangeClient[] clients, Random random)
    {
        var flows = Array.ConvertAll(clients, _ => FullFlow.Of(random.Next(), Symbols).GetEnumerator());
        List<PlaceOrder>[] placed = [[], []];
        for (var round = 0; round < 300; round++)
        {
            var (who, flow) = (round % 2, flows[round % 2]);
            Clock.Advance(TimeSpan.FromMilliseconds(random.GetItems([0, 300, 1000, 40_000, 3_000_000], 1)[0]));
            for (var left = random.Next(random.Next(30) == 0 ? 2000 : 40); left > 0 && flow.MoveNext(); left--)
            {
                var (command, bytes) = (Parse(flow.Current), new ByteWriter());
                command.Id *= who == 0 ? 1 : 0x9E3779B97F4A7C15;
                command.Until = command.Until == 0 ? 0 : Clock.GetUtcNow().AddSeconds(random.Next(-1, 60)).UtcTicks;
                await clients[who].Session.PostAsync(command);
                CommandCodec.Write(bytes, command);
                var reader = new ByteReader(bytes.Written.Span);
                if (command.Kind == CommandKind.Place)
                    placed[who].Add(HistoryCodec.ReadPlaced(ref reader));
            }
            await (random.Next(4) == 0 ? clients[who].FlushAsync() : clients[who].History.GetOrderAsync(1)).Soon();
        }
        return placed;
    }

    private async Task CheckAccountAsync(
        ExchangeClient client, List<PlaceOrder> placed, Random random, DateTimeOffset start)
    {
        placed.Add(new PlaceOrder(ulong.MaxValue, "QUIET", Side.Buy, null, 1) { Stop = 5 });
        var last = (await client.SubmitAsync(placed[^1]))[^1];
        var reports = await client.ReadReportsAsync().NextAsync((int)last.Sequence);
        var (expected, history) = (NaiveHistory.Orders(placed, reports), client.History);
        Assert.Equal(Enum.GetValues<OrderStatus>(), expected.Select(one => one.Order.Status).Distinct().Order());
        foreach (var query in Queries(random, start))
        {
            Assert.Equal(
                Within(expected.Select(one => one.Order), query, order => order.Time),
                await WholeHistory.ReadAsync(page => history.GetOrdersAsync(page), query));
            Assert.Equal(
                Within(reports.Where(report => report.Kind == ReportKind.Traded), query, fill => fill.Time),
                await WholeHistory.ReadAsync(page => history.GetFillsAsync(page), query));
        }
        foreach (var (order, fills) in random.GetItems(expected.ToArray(), 300))
        {
            var id = order.Placed.Id;
            Assert.Equal(order, (await history.GetOrderAsync(id))?.Order);
            Assert.Equal(
                fills.Rows,
                await WholeHistory.ReadAsync(
                    async page => (await history.GetOrderAsync(id, page))!.Fills, new() { Limit = 2 }));
        }
    }

    private IEnumerable<HistoryQuery> Queries(Random random, DateTimeOffset start)
    {
        DateTimeOffset AnyTime() => start.AddSeconds(random.NextInt64((long)(Clock.GetUtcNow() - start).TotalSeconds));
        yield return new() { Limit = 1000 };
        yield return new() { To = start };
        yield return new() { From = Clock.GetUtcNow(), Limit = 7 };
        for (var i = 0; i < 3; i++)
        {
            var from = AnyTime();
            yield return new() { From = from, To = from.AddHours(random.Next(12)), Limit = random.Next(20, 200) };
        }
    }
}
