using ActorExchange.Actors;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Tests.Durability;
using static ActorExchange.Protocol.ExchangeError;

namespace ActorExchange.Tests.Operating;

public sealed class ListingTests : OperatorTest
{
    [Fact]
    public async Task An_exchange_without_assets_gets_a_funded_market_and_new_fees_while_it_runs()
    {
        var exchange = await StartAsync("listed-only = on");
        var (ann, bob) = (await LogInAsync(exchange, "ann"), await LogInAsync(exchange, "bob"));

        await ann.Operator.AddAssetAsync(new("USD", 2));
        await ann.Operator.AddAssetAsync(new("${GOLD}\"", 0));
        await ann.Operator.ListInstrumentAsync("G", new() { Base = "${GOLD}\"", Quote = "USD", MakerFee = 0.01m });
        await SendAsync(ann, "DEPOSIT 1 ann ${GOLD}\" 2;DEPOSIT 2 bob USD 200;S 1 G 100 2");
        await SendAsync(bob, "B 1 G 100 1");
        await ann.Operator.ChangeInstrumentAsync("G", new() { MakerFee = 0.05m });

        Assert.Equal(["E - 2 2 100 1", "R 3 funds"], await SendAsync(bob, "B 2 G 100 1;B 3 G 1 1"));
        Assert.Equal([new("USD", 6, 0, 0)], await ann.GetBalancesAsync("fees"));
        Assert.Equal([new("${GOLD}\"", 0), new("USD", 2)], await bob.GetAssetsAsync());
    }

    [Fact]
    public async Task A_finer_tick_and_lot_keep_each_orders_place_and_hold()
    {
        var (venue, ann) = await OpenSandboxAsync(Parts(Funds.Venue.Settings));
        await SendAsync(ann, "DEPOSIT 1 ann USD 100;DEPOSIT 2 ann GOLD 9;B 2 G 10 4 show=2;B 1 G 10 1;HALT G");

        await venue.ChangeInstrumentAsync("G", new() { Tick = 0.5m, Lot = 0.1m });

        Assert.Equal(
            ["R 3 halted", "RESUME G A", "E 2 4 1 10 2", "E 1 4 1 10 0.5", "X 2 A", "X 1 A"],
            await SendAsync(ann, "S 3 G 9.5 1;RESUME G;S 4 G 9.5 2.5;C 2;C 1"));
        Assert.All(await ann.GetBalancesAsync(), balance => Assert.Equal(0, balance.Held));
    }

    [Theory]
    [InlineData("tick", "2")]
    [InlineData("lot", "2")]
    [InlineData("max-price", "10")]
    [InlineData("quote", "EUR")]
    public async Task A_change_that_an_open_order_would_not_fit_is_refused(string key, string value)
    {
        var (venue, ann) = await OpenSandboxAsync(Parts(Funds.Venue.Settings + "assets.EUR.decimals = 2"));
        await SendAsync(ann, "DEPOSIT 1 ann USD 100;B 7 G 11 3");
        var before = await ann.GetInstrumentsAsync();

        var cause = await RefusedAsync(
            ConflictingChange,
            () => venue.ChangeAsync(ChangeKind.ChangeInstrument, "G", new() { [key] = value }, default));

        Assert.Contains("such as 7 (3 at 11)", cause);
        Assert.Equal(before, await ann.GetInstrumentsAsync());
        Assert.Equal(["X 7 A"], await SendAsync(ann, "C 7"));
    }

    [Fact]
    public async Task An_order_that_slips_in_between_the_trial_and_the_change_is_removed()
    {
        var journal = new HeldJournal((await OpenAsync(await SiteAsync())).Journal());
        var exchange = await StartAsync(Parts(Funds.Venue.Settings) with { Journal = journal });
        var (boss, ann) = (await LogInAsync(exchange, "boss"), await LogInAsync(exchange, "ann"));
        await SendAsync(ann, "DEPOSIT 1 ann USD 100");

        // The trial waits behind a write, and the second order gets in line behind the trial.
        journal.Hold();
        var fitting = SendAsync(ann, "B 1 G 10 1");
        await Wait.UntilAsync(() => exchange.Parts.Gauges.CommandsInFlight == 1);
        var changing = boss.Operator.ChangeInstrumentAsync("G", new() { Tick = 2 });
        await Wait.UntilAsync(() => exchange.Parts.Gauges.CommandsInFlight == 2);
        var misfit = SendAsync(ann, "B 2 G 11 1");
        await Wait.UntilAsync(() => exchange.Parts.Gauges.CommandsInFlight == 3);
        journal.Release();
        await Task.WhenAll(fitting, changing, misfit).Soon();

        Assert.Equal(["B 1 G 10 1", "B 2 G 11 1", "K 2 1 delisted"], Lines(await ann.GetReportsAsync(after: 1)));
        Assert.Equal([new("USD", 90, 10, 0)], await ann.GetBalancesAsync());
        Assert.Empty(Audit.Faults(PartitionState.Load((await exchange.CaptureAsync()).State)));
    }

    [Theory, InlineData("on"), InlineData("off")]
    public async Task A_delisted_instrument_loses_its_orders_and_can_be_listed_anew(string listedOnly)
    {
        var (venue, ann) = await OpenSandboxAsync(Parts($"{Funds.Venue.Settings}listed-only = {listedOnly}"));
        await SendAsync(ann, "DEPOSIT 1 ann USD 100;B 1 G 10 2;B 2 G MKT 1 stop=20 spend=30;HALT G");
        await using var market = ann.WatchAsync("G").GetAsyncEnumerator();
        await market.NextAsync();

        await venue.DelistInstrumentAsync("G");
        await venue.DelistInstrumentAsync("G");

        Assert.Equal(["K 1 2 delisted", "K 2 1 delisted"], Lines(await ann.GetReportsAsync(after: 4)));
        Assert.Equal(0, Assert.IsType<LevelChanged>(await market.NextAsync()).Quantity);
        Assert.Equal([new("USD", 100, 0, 0)], await ann.GetBalancesAsync());
        Assert.Empty(await ann.GetInstrumentsAsync());
        Assert.Equal(["R 3 symbol"], await SendAsync(ann, "B 3 G 10 1"));
        await venue.ListInstrumentAsync("G", new() { Tick = 0.25m });
        Assert.Equal(["B 4 G 999.25 1"], await SendAsync(ann, "B 4 G 999.25 1"));
    }

    [Fact]
    public async Task Bad_terms_get_the_words_that_a_settings_file_would()
    {
        var (venue, ann) = await OpenSandboxAsync(Parts(Funds.Venue.Settings + "listed-only = on"));
        (ExchangeError Error, string Cause, Func<Task> Call)[] cases =
        [
            (InvalidChange, "N.tick: '0' is not above 0", () => venue.ListInstrumentAsync("N", new() { Tick = 0 })),
            (InvalidChange, "N.base: 'OIL'", () => venue.ListInstrumentAsync("N", new() { Base = "OIL" })),
            (InvalidChange, "printable", () => venue.ListInstrumentAsync("a b", new())),
            (InvalidChange, "a rebate", () => venue.ChangeInstrumentAsync("G", new() { MakerFee = -0.5m })),
            (InvalidChange, "2 decimals of USD", () => venue.ChangeInstrumentAsync("G", new() { Tick = 0.001m })),
            (InvalidChange, "decimals", () => venue.AddAssetAsync(new("OIL", 19))),
            (InvalidChange, "newer version", () => venue.ChangeAsync((ChangeKind)99, "G", [], default)),
            (ConflictingChange, "with 2 decimals", () => venue.AddAssetAsync(new("USD", 4))),
            (ConflictingChange, "already listed", () => venue.ListInstrumentAsync("G", new())),
            (ConflictingChange, "N is not listed", () => venue.ChangeInstrumentAsync("N", new() { Tick = 2 })),
            (ConflictingChange, "N is not listed", () => venue.DelistInstrumentAsync("N")),
        ];
        var before = await ann.GetInstrumentsAsync();

        foreach (var (error, cause, call) in cases)
            Assert.Contains(cause, await RefusedAsync(error, call));

        Assert.Equal(before, await ann.GetInstrumentsAsync());
    }
}
