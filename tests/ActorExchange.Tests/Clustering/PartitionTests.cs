using ActorExchange.Actors.Settings;
using ActorExchange.Cluster;
using ActorExchange.Host.Startup;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using Akka.Configuration;

namespace ActorExchange.Tests.Clustering;

public sealed class PartitionTests : ExchangeTest
{
    [Theory]
    [InlineData("GOOG", 5)]
    [InlineData("BTC-USD", 10)]
    [InlineData("SIXTEEN-CHARS.16", 173)]
    public void A_symbols_partition_never_changes(string symbol, int partition) =>
        Assert.Equal(partition, Partition.Of(Symbol.From(symbol), 255));

    [Fact]
    public void Similar_symbols_spread_evenly() => Assert.All(
        Enumerable.Range(0, 16_000).CountBy(number => Partition.Of(Symbol.From($"S{number}"), 16)),
        partition => Assert.InRange(partition.Value, 850, 1150));

    [Fact]
    public async Task A_partition_never_opens_a_book_for_another_ones_symbol()
    {
        var other = new Partition(1 - Partition.Of(Symbol.From("A"), 2), 2);
        var client = await LogInAsync(
            await StartAsync(Parts("instruments.A.tick = 1") with { Partition = other }), "a");

        Assert.Equal(["R 1 duplicate-id", "HALT A R symbol"], await SendAsync(client, "B 1 A 1 1;HALT A"));
        Assert.Empty(await client.GetInstrumentsAsync());
    }

    [Fact]
    public void A_position_holds_a_sequence_for_each_partition()
    {
        var report = new Report { Kind = ReportKind.Rested, Account = "a", Sequence = 7, Partition = 2 };

        Assert.True(ReportPosition.TryParse(((ReportPosition)5).After(report).ToString(), out var position));
        Assert.Equal("5.0.7", position.ToString());
        Assert.All(["", "-1", "1..2", "x"], text => Assert.False(ReportPosition.TryParse(text, out _)));
    }

    [Theory]
    [InlineData("", "seed-nodes: list the nodes")]
    [InlineData("seed-nodes = [\"node-1\"]", "each is a node's cluster address and port")]
    [InlineData("seed-nodes = [\"192.0.2.1:7790\"]", "beyond loopback needs mutual TLS")]
    [InlineData("address = \"0.0.0.0\"", "at which the other nodes reach this one")]
    [InlineData("partitions = 1", "a whole number from 2 to 255")]
    public void A_bad_cluster_setting_is_refused_by_name(string setting, string cause)
    {
        var config = ConfigurationFactory.ParseString($"host.cluster {{\n{setting}\n}}")
            .WithFallback(Configuration.Load(null));

        Assert.Contains(cause, Assert.Throws<SettingsException>(() => new ClusterSettings(config)).Message);
    }
}
