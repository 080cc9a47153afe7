using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Tests.Durability;
using ActorExchange.Tests.History;
using static ActorExchange.Tests.ExchangeTest;

namespace ActorExchange.Tests.Clustering;

public sealed class ClusterHistoryTests : ClusterTest
{
    [PostgresFact]
    public async Task Pages_merge_the_partitions_by_time_and_outlast_a_node()
    {
        WriteSettings("cluster.conf");
        var (first, second) = (StartNode(0), StartNode(1));
        await using var ann = await ExchangeClient.ConnectAsync(await second.AddressAsync(), new() { Account = "ann" });
        await first.AddressAsync();
        for (var id = 1; id <= 60; id++)
            await SendAsync(ann, $"{(id <= 30 ? 'S' : 'B')} {id} S{id % 10} 5 1");
        await SendAsync(ann, "B 1 S7 5 1;B 61 S7 4 2");
        var before = await WholeHistory.OfAsync(ann, symbols: 10);

        first.Signal("TERM");
        await first.ExitAsync();

        var orders = await WholeHistory.ReadAsync(query => ann.History.GetOrdersAsync(query), new() { Limit = 4 });
        Assert.Equal(Enumerable.Range(1, 61), orders.Select(order => (int)order.Placed.Id));
        Assert.Equal(before, await WholeHistory.OfAsync(ann, symbols: 10));
        Assert.Equal(30, before.OfType<MarketTrade>().Count());
        Assert.Equal("S1", Assert.Single((await ann.History.GetOrderAsync(1))!.Fills.Rows).Symbol);
        Assert.Equal(
            (0, "book S7 trading\nbid 4 2\n", ""),
            await Bench.RunAsync("book", "S7", "--at", "2999-01-01", "--cluster", "--config", "cluster.conf"));
    }
}
