using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Persistence;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Durability;

/// <summary>
/// Data written in format 1, which every later version must open; so the fixture is never made again. It has every
/// command kind and option both before its snapshot and after it.
/// </summary>
public sealed class FixtureTests : DurableTest
{
    private const string Settings = """instruments { "BTC-USD" { tick = 0.01, lot = 0.001 } }""";

    private static readonly string Fixture =
        Path.Combine(Workbench.Root, "tests", "ActorExchange.Tests", "Durability", "Fixtures", "format-1");

    [Theory, InlineData(true), InlineData(false)]
    public async Task Format_1_opens_and_trades_on(bool withSnapshot)
    {
        var site = await CopyAsync();
        Assert.Equal(await RecoverAsync(site, isFull: true), await RecoverAsync(site, isFull: false));
        if (!withSnapshot)
            File.Delete(site.FileOf("snapshots.db"));

        await TradeAsync(
            site,
            async ann =>
            {
                Assert.Equal(
                    File.ReadAllLines(Path.Combine(Fixture, "ann.txt")), Lines(await ann.GetReportsAsync(after: 0)));
                Assert.Equal(
                    [102, 103, 105, 106, 107, 202, 203, 205, 206, 207],
                    (await ann.GetOrdersAsync()).Select(order => (int)order.Id));
                Assert.Equal(
                    [
                        "R 101 duplicate-id", "R 301 halted", "R 302 halted",
                        "E 102 303 2 100.25 0.25", "E 103 303 1 100.25 0.5", "E 102 303 3 100.25 0.25",
                        "E 202 304 2 50 1", "E 203 304 1 50 2", "E 202 304 3 50 1",
                        "S 305 B 45 1", "E 305 306 1 45 1", "T 206", "E 207 206 1 40 1",
                    ],
                    await SendAsync(ann, "B 101 B 1 1;B 301 H1 1 1;B 302 H2 1 1;B 303 BTC-USD 101 1;B 304 B 50 4;"
                        + "S 305 B 45 1;B 306 B 45 1"));
            },
            Settings);
    }

    [Fact]
    public async Task Format_1_has_every_command_kind_and_option_after_its_snapshot()
    {
        await using var store = await Store.OpenAsync((await CopyAsync()).Options(isReadOnly: true));
        var (commands, directives) = (new List<PackedCommand>(), new HashSet<Type>());
        var snapshot = await store.Journal().LoadSnapshotAsync();
        await foreach (var batch in store.Journal().BatchesAsync(after: snapshot!.Position))
        {
            commands.AddRange(batch.Unpacked());
            directives.UnionWith(batch.Directives.Select(directive => directive.GetType()));
        }

        Assert.Equal([1, 2, 3, 4, 5, 6, 64, 65, 66, 67], Values(command => (int)command.Kind));
        Assert.Equal([typeof(HostStarted), typeof(SessionOpened)], directives);
        Assert.Equal([0, 1, 2], Values(command => (int)command.TimeInForce));
        Assert.Equal([0, 1, 2, 3], Values(command => (int)command.SelfTradePrevention));
        Assert.Contains(commands, command => command.Flags == Matching.OrderFlags.PostOnly);
        Assert.Contains(commands, command => command.Show.IsPresent);
        Assert.Contains(commands, command => command.Stop.IsPresent);
        Assert.Contains(commands, command => command.Until > new DateTime(2900, 1, 1).Ticks);
        Assert.Contains(commands, command => command.Refusal == Reason.NotOperator);

        IEnumerable<int> Values(Func<PackedCommand, int> field) => commands.Select(field).Distinct().Order();
    }

    // It has assets, each kind of transfer and each kind of amendment, before its snapshot and after it.
    [Theory, InlineData(true), InlineData(false)]
    public async Task A_venue_in_format_1_opens_and_trades_on(bool withSnapshot)
    {
        var site = await CopyAsync("-venue");
        Assert.Equal(await RecoverAsync(site, isFull: true), await RecoverAsync(site, isFull: false));
        if (!withSnapshot)
            File.Delete(site.FileOf("snapshots.db"));
        var boss = $"accounts.boss {{ key-hash = \"{Keys.Hash("boss")}\", operator = on }}";

        var exchange = await StartAsync(Parts(boss) with { Journal = (await OpenAsync(site)).Journal() });

        var client = Own(await exchange.ConnectAsync(new() { Account = "boss", Key = "boss" }));
        Assert.Equal(
            [("a1", false, true, null), ("a2", false, true, null), ("boss", true, false, 4)],
            (await client.Operator.GetAccountsAsync())
                .Select(it => (it.Name, it.HasKey, it.IsSuspended, it.Limits.OpenOrders)));
        Assert.Equal(
            [new("B1", 8.9m, 1, 0), new("B2", 8.9m, 1, 0), new("Q1", 58.8m, 30, 5), new("Q2", 58.8m, 30, 5)],
            await client.GetBalancesAsync());
        Assert.Equal(
            ["R 1 open-orders", "R 2 symbol", "R 3 symbol", "DEPOSIT 11 R duplicate-id", "X 11 A", "X 22 A"],
            await SendAsync(client, "B 1 G1 1 1;B 2 OLD1 1 1;B 3 OLD2 1 1;DEPOSIT 11 boss Q1 1;C 11;C 22"));
    }

    private async Task<Site> CopyAsync(string suffix = "")
    {
        var site = await SiteAsync();
        Directory.CreateDirectory(site.Data);
        foreach (var file in Directory.GetFiles(Fixture + suffix, "*.db"))
            File.Copy(file, site.FileOf(Path.GetFileName(file)));
        return site;
    }
}
