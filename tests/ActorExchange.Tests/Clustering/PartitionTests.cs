using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Client.Partitions;
using ActorExchange.Cluster;
using ActorExchange.Host.Startup;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using ActorExchange.Tests.Sessions;
using Akka.Configuration;
using SentCommands = ActorExchange.Protocol.Sessions.Commands;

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
    public async Task An_order_that_lost_the_claim_leaves_the_id_to_the_one_that_won()
    {
        var own = new Partition(Partition.Of(Symbol.From("A"), 12), 12);
        var client = await LogInAsync(await StartAsync(Parts() with { Partition = own }), "a");

        Assert.Equal(["R 1 duplicate-id", "B 1 A 1 1"], await SendAsync(client, "B 1 B 1 1;B 1 A 1 1"));
    }

    [Fact]
    public async Task Orders_whose_ids_a_node_claimed_for_another_account_end_the_session()
    {
        var exchange = await StartAsync();
        var node = new FaultyDialer(exchange.Access.Dialer, _ => false)
        {
            Change = message => message is SentCommands sent ? sent with { Check = new("bob", []) } : message,
        };
        await using var ann = await ExchangeClient.ConnectAsync(node, new() { Account = "ann" }, default);

        var refusal = await Assert.ThrowsAsync<ExchangeException>(() => SendAsync(ann, "B 1 A 1 1"));

        Assert.Contains("claimed for another account", refusal.Message);
        Assert.Empty(await (await LogInAsync(exchange, "ann")).GetOrdersAsync());
    }

    [Fact]
    public async Task A_flush_fails_if_the_session_ends_with_a_command_still_unrouted()
    {
        var asked = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var silent = new FaultyDialer((await StartAsync()).Access.Dialer, packet =>
        {
            if (packet.Message is ResolveIds)
                asked.TrySetResult();
            return true;
        });
        var session = new ClusterSession(silent, new(), count: 2);
        await session.PostAsync(Parse("B 1 A 1 1"));
        await asked.Task.Soon();
        var flush = session.FlushAsync();

        session.For(0).End(new ExchangeException(ExchangeError.Unreachable, "gone"));

        Assert.Equal("gone", (await Assert.ThrowsAsync<ExchangeException>(() => flush.Soon())).Message);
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
    [InlineData("partitions = 0", "a whole number from 1 to 255")]
    public void A_bad_cluster_setting_is_refused_by_name(string setting, string cause)
    {
        var config = ConfigurationFactory.ParseString($"host.cluster {{\n{setting}\n}}")
            .WithFallback(Configuration.BuiltIn);

        Assert.Contains(cause, Assert.Throws<SettingsException>(() => new ClusterSettings(config)).Message);
    }
}
