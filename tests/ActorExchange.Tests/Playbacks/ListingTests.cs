using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Text;
using static ActorExchange.Tests.Playbacks.Recordings;

namespace ActorExchange.Tests.Playbacks;

public sealed class ListingTests : PlaybackTest
{
    private const string Funded = "assets { USD.decimals = 2, ACME.decimals = 0 }\n"
        + "instruments.ACME { tick = 0.01, base = ACME, quote = USD }";

    private static readonly string Flow = Lobster("1 1 15 100100 1; 7 0 0 -1 -1; 7 0 0 1 -1; 4 1 5 100100 1");

    [Fact]
    public async Task A_missing_instrument_is_listed_and_a_second_run_starts_afresh()
    {
        var exchange = await StartAsync("listed-only = on");
        foreach (var _ in Enumerable.Range(0, 2))
        {
            var client = await LogInAsync(exchange, "playback");
            var summary = await PlayAsync(client, Check(Flow));

            Assert.Equal(("10.01x10 |", 1, 0), (await DepthAsync(client), summary.SameFills, summary.Rejections));
            Assert.Equal(0.01m, Assert.Single(await client.GetInstrumentsAsync()).Tick);
        }
    }

    [Fact]
    public async Task An_instrument_that_an_early_order_created_gets_its_tick()
    {
        var exchange = await StartAsync();
        var alice = await LogInAsync(exchange, "alice");
        await SendAsync(alice, "B 1 ACME 9 1");

        await PlayAsync(await LogInAsync(exchange, "playback"), Check(Flow));

        Assert.Equal("10.01x10 9x1 |", await DepthAsync(alice));
    }

    [Theory]
    [InlineData("tick = 0.05", "its tick is 0.05", "--tick 0.01")]
    [InlineData("tick = 0.01, lot = 15", "its lot is 15", "--lot 1")]
    [InlineData("tick = 0.01, min-price = 11", "its lowest price is 11", "--min-price 10.01")]
    [InlineData("tick = 0.01, max-price = 10", "its highest price is 10", "--max-price 10.01")]
    [InlineData("tick = 0.01, max-quantity = 9", "its largest order is 9", "--max-quantity 15")]
    public async Task Terms_that_do_not_fit_are_named_with_their_cure(string terms, string cause, string cure)
    {
        var client = await LogInAsync(await StartAsync($"instruments.ACME {{ {terms} }}"), "playback");

        var error = await Assert.ThrowsAsync<InputException>(() => PlayAsync(client, Check(Flow)));

        Assert.Equal(
            $"ACME does not fit the recording, since {cause}:"
            + $" an operator can run `exchange instrument change ACME {cure}`",
            error.Message);
    }

    [Fact]
    public async Task An_instrument_with_assets_needs_a_funded_account()
    {
        var client = await LogInAsync(await StartAsync(Funded), "playback");
        var error = await Assert.ThrowsAsync<InputException>(() => PlayAsync(client, Check(Flow)));
        await SendAsync(client, "CREDIT playback USD 200;CREDIT playback ACME 100");

        var summary = await PlayAsync(client, Check(Lobster("1 1 15 100000 1; 1 2 15 90000 1")));

        Assert.StartsWith("orders for ACME need funds, and 'playback' has 0 ACME", error.Message);
        Assert.Contains("Orders that the host rejected: 1; the first because ", summary.ToString());
        Assert.Equal("10x15 |", await DepthAsync(client));
    }

    [Fact]
    public async Task An_operator_s_halt_is_not_overridden()
    {
        var client = await LogInAsync(await StartAsync("instruments.ACME.tick = 0.01"), "playback");
        await SendAsync(client, "HALT ACME");

        var error = await Assert.ThrowsAsync<IOException>(() => PlayAsync(client, Check(Flow)));

        Assert.Equal("ACME is halted: end that with `exchange resume ACME`", error.Message);
    }

    [Fact]
    public async Task A_trader_s_account_is_told_who_can_list_the_instrument()
    {
        var client = await TraderAsync("");

        var error = await Assert.ThrowsAsync<ExchangeException>(() => PlayAsync(client, Check(Flow)));

        Assert.Equal(
            "ACME is not listed, and 'bob' is not an operator: ask one for `exchange instrument add ACME --tick 0.01`",
            error.Message);
    }

    [Fact]
    public async Task A_trader_s_account_plays_a_listed_instrument_without_its_halts()
    {
        var client = await TraderAsync("instruments.ACME.tick = 0.01");

        var summary = await PlayAsync(client, Check(Flow));

        Assert.Equal(("10.01x10 |", 1), (await DepthAsync(client), summary.SameFills));
        Assert.Contains("Halts: 1, not passed on, since that needs an operator", summary.ToString());
    }

    private async Task<ExchangeClient> TraderAsync(string settings)
    {
        var key = Keys.New();
        var exchange = await StartAsync($"accounts.bob.key-hash = \"{Keys.Hash(key)}\"\n{settings}");
        return Own(await exchange.ConnectAsync(new() { Account = "bob", Key = key }));
    }
}
