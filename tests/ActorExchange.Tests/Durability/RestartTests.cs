using ActorExchange.Actors.Access;
using ActorExchange.Persistence;

namespace ActorExchange.Tests.Durability;

public sealed class RestartTests : DurableTest
{
    [Theory]
    [On(Engine.Sqlite, false), On(Engine.Sqlite, true), On(Engine.Postgres, false), On(Engine.Postgres, true)]
    public async Task A_restart_keeps_all_that_decides_later_trades(Engine engine, bool snapshot)
    {
        (string Before, string After, string[] Expected)[] cases =
        [
            ("S 13 QUEUE 9 5;S 11 QUEUE 9 5;S 12 QUEUE 9 5;M 13 9 6", "B 14 QUEUE 9 11",
                ["E 11 14 1 9 5", "E 12 14 1 9 5", "E 13 14 1 9 1"]),
            ("S 21 ICE 9 20 show=5;S 22 ICE 9 1;B 23 ICE 9 3", "B 24 ICE 9 4",
                ["E 21 24 2 9 2", "E 22 24 1 9 1", "E 21 24 3 9 1"]),
            ("S 31 STOP 9 5;B 32 STOP MKT 2 stop=9", "B 33 STOP 9 1", ["E 31 33 1 9 1", "T 32", "E 31 32 2 9 2"]),
            ("S 41 LAST 9 1;B 42 LAST 9 1", "B 43 LAST 7 1 stop=8", ["W 43", "T 43", "B 43 LAST 7 1"]),
            ("HALT HALTED", "B 51 HALTED 9 1", ["R 51 halted"]),
            ("B 61 SPENT 9 1;C 61;B 62 SPENT 9 0", "B 61 SPENT 9 1;B 62 SPENT 9 1",
                ["R 61 duplicate-id", "R 62 duplicate-id"]),
        ];
        var site = await SiteAsync(engine);

        await TradeAsync(site, string.Join(';', cases.Select(test => test.Before)), snapshot: snapshot);
        var after = await TradeAsync(site, string.Join(';', cases.Select(test => test.After)));

        Assert.Equal(cases.SelectMany(test => test.Expected), after);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task An_order_whose_time_came_while_the_host_was_down_expires_after_the_start(bool snapshot)
    {
        var site = await SiteAsync();
        await TradeAsync(site, "B 1 A 9 5 until=2400-01-01;B 2 A 9 5 until=2600-01-01", snapshot: snapshot);

        var exchange =
            await StartAsync(Parts() with { Journal = (await OpenAsync(site)).Journal(), Clock = new Year2500() });
        var client = Own(await exchange.ConnectAsync(new() { Account = "ann", ReportsAfter = 2 }));

        Assert.Equal(["K 1 5 expired"], Lines(await client.ReadReportsAsync().NextAsync(1)));
        Assert.Equal(2UL, Assert.Single(await client.GetOrdersAsync()).Id);
    }

    [Theory, On(Engine.Sqlite, 1), On(Engine.Sqlite, 2), On(Engine.Postgres, 3)]
    public async Task A_snapshot_and_the_whole_journal_give_the_same_state(Engine engine, int seed)
    {
        const string Settings = "snapshot-every = 2000, sessions.catch-up-reports = 1000";
        var site = await SiteAsync(engine);
        var store = await OpenAsync(site);
        var exchange = await StartAsync(Parts(Settings) with { Journal = store.Journal() });
        await Task.WhenAll(Enumerable.Range(0, 3).Select(async account =>
        {
            var client =
                Own(await exchange.ConnectAsync(new() { Account = $"t{account}", CancelOnDisconnect = account == 0 }));
            foreach (var lines in FullFlow.Of((10 * seed) + account, symbols: 4).Take(3000).Chunk(100))
                await SendAsync(client, string.Join(';', lines));
            if (account == 0)
                await client.DisposeAsync();
        }));
        await store.SnapshotTurn.WaitAsync().Soon();
        var last = await LogInAsync(exchange, "last");
        await SendAsync(last, "RESUME S0;B 1 S0 200 5");
        await last.DisposeAsync();
        await exchange.DisposeAsync();

        var snapshot = await store.Journal().LoadSnapshotAsync();
        Assert.NotEmpty(await store.Journal().ReadAsync(snapshot!.Position).ToListAsync());
        Assert.Equal(
            await RecoverAsync(site, isFull: true, Settings), await RecoverAsync(site, isFull: false, Settings));
        store.SnapshotTurn.Release();
    }

    [Fact]
    public async Task Edited_instrument_settings_never_change_a_replay()
    {
        const string Before = "instruments.A { tick = 5 }";
        const string After = "instruments.A { tick = 2, lot = 10 }\nlisted-only = on";
        var site = await SiteAsync();
        Assert.Equal(
            ["B 1 A 15 3", "R 2 price", "B 3 B 1 1"],
            await TradeAsync(site, "B 1 A 15 3;B 2 A 16 10;B 3 B 1 1", Before));

        Assert.Equal(await RecoverAsync(site, isFull: true, Before), await RecoverAsync(site, isFull: true, After));
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_finer_tick_is_accepted_and_keeps_the_queue(bool snapshot)
    {
        var site = await SiteAsync();
        await TradeAsync(site, "S 2 A 15 3;S 1 A 15 3", "instruments.A { tick = 5 }", snapshot);

        var lines = await TradeAsync(site, "S 3 A 14.5 1;B 4 A 15 5", "instruments.A { tick = 0.5 }");

        Assert.Equal(["S 3 A 14.5 1", "E 3 4 1 14.5 1", "E 2 4 1 15 3", "E 1 4 1 15 1"], lines);
        Assert.Equal(await RecoverAsync(site, isFull: true), await RecoverAsync(site, isFull: false));
    }

    [Theory]
    [On(Engine.Sqlite, "instruments.A { tick = 2 }", "conflict with open order 7 (3 at 15)")]
    [On(Engine.Sqlite, "listed-only = on", "A is no longer listed, but has open orders")]
    [On(Engine.Postgres, "instruments.A { lot = 2 }", "conflict with open order 7 (3 at 15)")]
    public async Task An_edit_that_conflicts_with_open_orders_is_refused(Engine engine, string edit, string reason)
    {
        var site = await SiteAsync(engine);
        await TradeAsync(site, "B 7 A 15 3");
        var before = await site.FingerprintAsync();

        var refusal = await Assert.ThrowsAsync<SettingsException>(() => TradeAsync(site, "C 7", edit));

        Assert.Contains(reason, refusal.Message);
        Assert.Equal(before, await site.FingerprintAsync());
        Assert.Equal(["X 7 A"], await TradeAsync(site, "C 7"));
    }

    [Fact]
    public async Task A_state_too_large_for_a_snapshot_neither_stops_the_host_nor_its_next_start()
    {
        var site = await SiteAsync();
        foreach (var (command, expected) in new[] { ("S 1 A 9 5", "S 1 A 9 5"), ("B 2 A 9 5", "E 1 2 1 9 5") })
        {
            await using var store = await Store.OpenAsync(new() { Directory = site.Data, MaxSnapshotBytes = 10 });
            var journal = store.Journal();
            await using var exchange = await StartAsync(Parts("snapshot-every = 1") with { Journal = journal });
            await journal.SaveSnapshotAsync(await exchange.CaptureAsync());

            await using var client = await exchange.ConnectAsync();
            Assert.Equal([expected], await SendAsync(client, command));
            Assert.Null(await journal.LoadSnapshotAsync());
        }
    }

    [Fact]
    public async Task The_snapshot_of_an_exchange_without_sessions_loads()
    {
        var site = await SiteAsync();
        var journal = (await OpenAsync(site)).Journal();
        var snapshot = await (await StartAsync(Parts() with { Journal = journal, HasSessions = false })).CaptureAsync();
        await journal.SaveSnapshotAsync(snapshot);

        Assert.Equal(snapshot.State, await RecoverAsync(site, isFull: false));
    }

    private sealed class Year2500 : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => new(2500, 1, 1, 0, 0, 0, TimeSpan.Zero);
    }
}
