using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.Funds;

public sealed class FundsRuleTests : DurableTest
{
    private const string Asks = "S 1 A 10 2;S 2 A 20 2;";

    [Theory]
    [InlineData("B 3 A MKT 4 spend=45", "E 1 3 1 10 2;E 2 3 1 20 1;K 3 1 funds")]
    [InlineData("B 3 A MKT 5 spend=60", "E 1 3 1 10 2;E 2 3 1 20 2;K 3 1 unfilled")]
    [InlineData("B 3 A MKT 4 spend=59.99 fok", "K 3 4 unfilled")]
    [InlineData("B 3 A MKT 4 spend=60 fok", "E 1 3 1 10 2;E 2 3 1 20 2")]
    [InlineData("B 3 A MKT 4 spend=9 stp=oldest", "K 3 4 funds")]
    [InlineData("B 3 A MKT 4 spend=10 stp=oldest", "K 1 2 self-trade;K 3 4 funds")]
    [InlineData("B 3 A MKT 4 spend=0", "R 3 quantity")]
    [InlineData("B 3 A 10 4 spend=50", "R 3 options")]
    [InlineData("S 3 A MKT 4 spend=50", "R 3 options")]
    public async Task Spend_caps_a_market_buy_without_assets_too(string order, string reports) =>
        Assert.Equal(reports.Split(';'), (await SendAsync(await TraderAsync(""), Asks + order))[2..]);

    [Theory]
    [InlineData("DEPOSIT 1 a USD 9999999999999999.99;DEPOSIT 2 b USD 0.01", "DEPOSIT 1 A;DEPOSIT 2 R quantity")]
    [InlineData("CREDIT a USD 9999999999999999.99;DEPOSIT 2 b USD 0.01", "CREDIT a A;DEPOSIT 2 R quantity")]
    [InlineData("CREDIT a USD 9999999999999999;CREDIT a USD 0;DEPOSIT 1 b USD 9", "CREDIT a A;CREDIT a A;DEPOSIT 1 A")]
    [InlineData("DEPOSIT 1 ann USD 5;B 1 G 9000000000000000000 1000", "DEPOSIT 1 A;R 1 funds")]
    [InlineData("DEPOSIT 1 a USD 1000000000000000000000", "DEPOSIT 1 R quantity")]
    [InlineData(
        "WITHDRAW 1 a USD 1;DEPOSIT 2 a USD 1;WITHDRAW 1 a USD 1", "WITHDRAW 1 R funds;DEPOSIT 2 A;WITHDRAW 1 R funds")]
    [InlineData("B 1 G 0 1;B 2 G MKT 1 spend=0.001", "R 1 price;R 2 quantity")]
    [InlineData("DEPOSIT 1 ann GOLD 1;S 1 G 5 1;B 2 G 5 1 post", "DEPOSIT 1 A;S 1 G 5 1;R 2 would-cross")]
    public async Task What_does_not_fit_gets_its_reason(string commands, string reports) =>
        Assert.Equal(reports.Split(';'), await SendAsync(await TraderAsync(Venue.Settings), commands));

    [Fact]
    public async Task Withdrawing_borrowed_money_makes_no_room_for_more_credit()
    {
        var exchange = await StartAsync(Venue.Settings);
        var (ann, ben) = (await LogInAsync(exchange, "ann"), await LogInAsync(exchange, "ben"));
        await SendAsync(ann, "DEPOSIT 1 ben GOLD 1;CREDIT ann USD 9000000000000000;B 1 G 9000000000000000 1");

        var lines = await SendAsync(ben, "S 1 G 1 1;WITHDRAW 2 ben USD 8e15;CREDIT ben USD 2e15");

        Assert.Equal(["WITHDRAW 2 A", "CREDIT ben R quantity"], lines[1..]);
    }

    [Fact]
    public async Task Refs_and_holders_have_their_limits()
    {
        var ann = await TraderAsync(Venue.Settings + "limits { transfers = 2, accounts = 1 }");

        Assert.Equal(
            ["DEPOSIT 1 A", "DEPOSIT 2 R capacity", "DEPOSIT 3 R capacity", "CREDIT b R capacity", "DEPOSIT 1 A"],
            await SendAsync(
                ann, "DEPOSIT 1 a USD 1;DEPOSIT 2 b USD 1;DEPOSIT 3 a USD 1;CREDIT b USD 1;DEPOSIT 1 a USD 1"));
    }

    [Theory]
    [InlineData("G { base = GOLD }", "quote: is missing")]
    [InlineData("G { base = GOLD, quote = EUR }", "'EUR' is not in exchange.assets")]
    [InlineData("G { base = USD, quote = USD }", "the same asset")]
    [InlineData("G { base = GOLD, quote = USD, lot = 0.00001 }", "does not fit the 4 decimals of GOLD")]
    [InlineData("G { base = GOLD, quote = USD, tick = 0.1, lot = 0.01 }", "does not fit the 2 decimals of USD")]
    [InlineData("G { base = GOLD, quote = USD, maker-fee = -0.1, taker-fee = 0.05 }", "at most the taker-fee")]
    [InlineData("G { base = GOLD, quote = USD, taker-fee = 1 }", "from 0 to below 1")]
    [InlineData("G { base = GOLD, quote = USD, min-price = 0 }", "above 0")]
    public void A_listing_that_cannot_be_exact_is_refused(string instrument, string cause) => Assert.Contains(
        cause,
        Assert.Throws<SettingsException>(
            () => Parts($"assets {{ USD.decimals = 2, GOLD.decimals = 4 }}\ninstruments.{instrument}")).Message);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Money_holds_and_refs_outlast_a_restart_and_new_fees(bool snapshot)
    {
        var site = await SiteAsync();
        await TradeAsync(site, "S 9 OLD 5 1", snapshot: snapshot);
        await TradeAsync(
            site, "DEPOSIT 1 ann USD 100;DEPOSIT 2 ann GOLD 9;S 1 G 10 9;B 2 G MKT 9 stop=10 spend=35.5;B 3 G 5 2",
            Venue.Settings, snapshot);

        await TradeAsync(
            site,
            async ann =>
            {
                Assert.Equal(
                    ["DEPOSIT 1 A", "M 3 A", "E 1 3 1 10 1", "T 2", "E 1 2 2 10 3", "K 2 6 funds"],
                    await SendAsync(ann, "DEPOSIT 1 ann USD 100;M 3 10 1"));
                Assert.Equal([new("GOLD", 2, 5, 0), new("USD", 99.96m, 0, 0)], await ann.GetBalancesAsync());
            },
            Venue.Settings + "instruments.G.taker-fee = 0.5",
            snapshot);

        Assert.Equal(await RecoverAsync(site, isFull: true), await RecoverAsync(site, isFull: false));
    }

    [Theory]
    [InlineData("", "USD has had deposits")]
    [InlineData(Venue.Settings + "assets.USD.decimals = 3", "with 2 decimals")]
    [InlineData("assets.USD.decimals = 2\ninstruments.G {}", "the base or quote of G has changed")]
    public async Task Settings_that_would_lose_money_stop_the_start_and_change_nothing(string settings, string cause)
    {
        var site = await SiteAsync();
        await TradeAsync(site, "DEPOSIT 1 ann USD 100;B 1 G 5 2", Venue.Settings);

        var refusal = await Assert.ThrowsAsync<SettingsException>(() => TradeAsync(site, "C 1", settings));

        Assert.Contains(cause, refusal.Message);
        Assert.Equal(["X 1 A", "WITHDRAW 2 A"], await TradeAsync(site, "C 1;WITHDRAW 2 ann USD 100", Venue.Settings));
    }

    private async Task<ExchangeClient> TraderAsync(string settings) =>
        await LogInAsync(await StartAsync(settings), "ann");
}
