using System.Text;
using ActorExchange.Actors;
using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Persistence;
using ActorExchange.Protocol.Operating;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.Operating;

/// <summary>How an operator's changes combine with the settings when the host starts again.</summary>
public sealed class NextStartTests : OperatorTest
{
    [Theory, On(Engine.Sqlite, false), On(Engine.Sqlite, true), On(Engine.Postgres, true)]
    public async Task Every_change_outlives_a_restart(Engine engine, bool snapshot)
    {
        var (site, settings, key) = (await SiteAsync(engine), "instruments { A.tick = 1, B.tick = 1 }", "");
        await RunAsync(site, settings, snapshot, async (exchange, boss) =>
        {
            var venue = boss.Operator;
            key = await venue.AddAccountAsync("bob");
            await venue.AddAssetAsync(new("USD", 2));
            await venue.AddAssetAsync(new("GOLD", 0));
            await venue.ListInstrumentAsync("G", new() { Base = "GOLD", Quote = "USD" });
            await venue.ChangeInstrumentAsync("A", new() { Tick = 5 });
            await venue.DelistInstrumentAsync("B");
            await venue.SetLimitsAsync("bob", new() { OpenOrders = 2, OrderValue = 50 });
            await venue.SuspendAsync("alice");
            await SendAsync(boss, "DEPOSIT 1 bob USD 10");
            await SendAsync(await LogInAsync(exchange, "bob", key), "B 1 G 10 1");
        });

        await RunAsync(site, settings, snapshot, async (exchange, _) =>
        {
            Assert.Equal(
                ["R 1 suspended"], await SendAsync(await LogInAsync(exchange, "alice", AliceKey), "B 1 A 5 1"));
            Assert.Equal(
                ["R 2 funds", "R 3 price", "R 4 symbol", "R 5 order-value", "B 6 A 5 1", "R 7 open-orders"],
                await SendAsync(
                    await LogInAsync(exchange, "bob", key),
                    "B 2 G 1 1;B 3 A 6 1;B 4 B 5 1;B 5 A 55 1;B 6 A 5 1;B 7 A 5 1"));
        });

        var state = await RecoverAsync(site, isFull: true);
        Assert.Equal(state, await RecoverAsync(site, isFull: false));
        Assert.Contains(Keys.Hash(key), Encoding.Latin1.GetString(state));
        Assert.DoesNotContain(key, Encoding.Latin1.GetString(state));
    }

    [Fact]
    public async Task An_edit_of_one_instrument_overrules_its_changes_for_good_and_no_others()
    {
        const string First = "instruments { A.tick = 1, B.tick = 1 }",
        Edited = "instruments { A.tick = 2, B.tick = 1 }";
        var site = await SiteAsync();
        await RunAsync(site, First, snapshot: false, async (_, boss) =>
        {
            await boss.Operator.ChangeInstrumentAsync("A", new() { Tick = 5 });
            await boss.Operator.ChangeInstrumentAsync("B", new() { Tick = 5 });
        });

        foreach (var (settings, tick) in ((string, decimal)[])[(Edited, 2), (First, 1)])
        {
            await RunAsync(site, settings, snapshot: false, async (_, boss) =>
                Assert.Equal([tick, 5], (await boss.GetInstrumentsAsync()).Select(one => one.Tick)));
        }
    }

    [Fact]
    public async Task A_revoked_key_stays_revoked_until_the_settings_give_another()
    {
        var (site, issued) = (await SiteAsync(), "");
        var edited = $"accounts {{ alice.key-hash = \"{Keys.Hash("a")}\", bob.key-hash = \"{Keys.Hash("b")}\" }}";
        await RunAsync(site, "", snapshot: false, async (_, boss) =>
        {
            await boss.Operator.RevokeKeyAsync("alice");
            issued = await boss.Operator.AddAccountAsync("bob");
        });

        foreach (var (settings, valid) in ((string, string[])[])[("", [issued]), (edited, ["a", "b"]), ("", [])])
        {
            await RunAsync(site, settings, snapshot: false, (exchange, _) =>
            {
                string[] keys = [AliceKey, issued, "a", "b"];
                Assert.Equal(valid, keys.Where(key => exchange.Access.Accounts.FindByKey(key) is not null));
                return Task.CompletedTask;
            });
        }
    }

    [Fact]
    public async Task A_start_is_refused_if_an_edit_takes_away_an_asset_of_a_listing()
    {
        const string Assets = "assets { USD.decimals = 2, GOLD.decimals = 0 }";
        var site = await SiteAsync();
        await RunAsync(site, Assets, snapshot: false, (_, boss) =>
            boss.Operator.ListInstrumentAsync("G", new() { Base = "GOLD", Quote = "USD" }));

        var refusal = await Assert.ThrowsAsync<SettingsException>(
            () => RunAsync(site, "assets.USD.decimals = 2", snapshot: false, (_, _) => Task.CompletedTask));

        Assert.Contains("listed G with the asset GOLD", refusal.Message);
        await RunAsync(
            site, Assets, snapshot: false, async (_, boss) => Assert.Single(await boss.GetInstrumentsAsync()));
    }

    [Fact]
    public async Task A_venue_whose_files_have_lost_their_accounts_does_not_become_a_sandbox()
    {
        var site = await SiteAsync();
        await RunAsync(site, "", snapshot: false, (_, boss) => boss.Operator.AddAccountAsync("bob"));

        var refusal = await Assert.ThrowsAsync<SettingsException>(() => TradeAsync(site, "B 1 A 1 1"));

        Assert.Contains("would let anyone in", refusal.Message);
    }

    [Fact]
    public async Task A_change_is_neither_answered_nor_in_force_before_its_write_is_done()
    {
        var journal = new HeldJournal((await OpenAsync(await SiteAsync())).Journal());
        var exchange = await StartAsync(Parts(Accounts) with { Journal = journal });
        var (boss, before) = (await LogInAsync(exchange, "boss", BossKey), journal.Written);

        journal.Hold();
        var adding = boss.Operator.AddAccountAsync("bob");
        await Wait.UntilAsync(() => journal.Written > before);

        Assert.Equal(2, (await boss.Operator.GetAccountsAsync()).Count);
        Assert.False(adding.IsCompleted);
        journal.Release();
        await LogInAsync(exchange, "bob", await adding.Soon());
    }

    private async Task RunAsync(Site site, string settings, bool snapshot, Func<Exchange, ExchangeClient, Task> work)
    {
        await using var store = await Store.OpenAsync(site.Options());
        var journal = store.Journal();
        await using var exchange =
            await Exchange.StartAsync(Sys, Parts(Accounts + settings) with { Journal = journal });
        await using (var boss = await exchange.ConnectAsync(new() { Account = "boss", Key = BossKey }))
        {
            await work(exchange, boss);

            // It changes nothing, but comes after whatever the start had to write.
            await boss.Operator.ReinstateAsync("boss");
        }
        if (snapshot)
            await journal.SaveSnapshotAsync(await exchange.CaptureAsync());
    }
}
