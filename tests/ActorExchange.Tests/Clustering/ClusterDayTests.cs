using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Tests.Durability;
using static ActorExchange.Tests.ExchangeTest;

namespace ActorExchange.Tests.Clustering;

public sealed class ClusterDayTests : ClusterTest
{
    [PostgresFact]
    public async Task Each_partition_times_its_own_instruments()
    {
        var notToday = DateTime.UtcNow.AddDays(3).DayOfWeek;
        WriteSettings("cluster.conf");
        await File.AppendAllTextAsync(Bench.PathOf("cluster.conf"), $$"""

            exchange.schedules.weekly { zone = UTC, days = [{{notToday}}], open = "09:00", close = "10:00" }
            exchange.instruments { A { collar = 1, collar-seconds = 1 }, B.schedule = weekly, C {} }
            """);
        var (_, second) = (StartNode(0), StartNode(1));
        await using var ann = await ExchangeClient.ConnectAsync(await second.AddressAsync(), new() { Account = "ann" });

        await ann.Operator.ChangeInstrumentAsync("C", new() { Schedule = "weekly" });
        await SendAsync(ann, "S 1 A 10 1;B 2 A 10 1;S 3 A 20 1");

        Assert.Equal(
            ["B 4 A 20 1", "R 5 closed", "R 6 closed"], await SendAsync(ann, "B 4 A 20 1;B 5 B 1 1;B 6 C 1 1"));
        var trade = await ann.ReadReportsAsync().FirstAsync(report => report.IsAuction).AsTask().Soon();
        Assert.Equal((20, 4UL), (trade.Price, trade.OrderId));
        Assert.Equal(
            [TradingPhase.Continuous, TradingPhase.Closed, TradingPhase.Closed],
            (await ann.GetInstrumentsAsync()).OrderBy(one => one.Symbol).Select(one => one.Phase));
    }
}
