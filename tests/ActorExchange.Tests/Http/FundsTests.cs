using ActorExchange.Tests.Funds;

namespace ActorExchange.Tests.Http;

public sealed class FundsTests : HttpTest
{
    private const string Gold = "{'ref':1,'account':'alice','asset':'GOLD','amount':4}";

    [Fact]
    public async Task A_trade_carries_its_fee_and_the_stream_pushes_the_balances()
    {
        await ServeAsync(Venue.Settings);
        var deposit = await Bob.SendAsync("POST", "api/deposits", Gold);
        await Bob.SendAsync("PUT", "api/credit", "{'account':'bob','asset':'USD','amount':500}");
        await Alice.PlaceAsync("1 sell G 90 4");
        var talk = await TalkAsync(Alice, "{'type':'login'}");
        Assert.Equal("welcome", await talk.HearAsync("type"));
        Assert.Equal(["GOLD 0 4"], (await talk.HearAsync())!["balances"]!.Rows("asset available held"));

        var trade = (await Bob.PlaceAsync("1 buy G market 4", "'spend':400")).Json["reports"]![0]!;

        Assert.Equal(["deposited 1 alice GOLD 4"], deposit.Json["reports"]!.Rows("kind ref holder asset amount"));
        Assert.Equal("0.01 GOLD false", trade["fee"]!.Row("amount asset maker"));
        var news = new[] { await talk.HearAsync(), await talk.HearAsync() }.ToDictionary(one => one!.Row("type"));
        Assert.Equal("0.36 USD true", news["report"]!["report"]!["fee"]!.Row("amount asset maker"));
        Assert.Equal(["USD 359.64 0"], news["balances"]!["balances"]!.Rows("asset available held"));
        Assert.Equal(
            ["GOLD 3.99 0", "USD -360 500"], (await Bob.GetAsync("api/balances")).Json.Rows("asset available credit"));
        var instrument = (await Bob.GetAsync("api/instruments")).Json[0]!;
        Assert.Equal("0.001 0.0025", instrument.Row("makerFee takerFee"));
        Assert.Equal("USD 2", instrument["quote"]!.Row("name decimals"));
    }

    [Fact]
    public async Task Only_an_operator_moves_money_or_reads_anothers_balance()
    {
        await ServeAsync(Venue.Settings + Accounts);
        var (alice, boss) = (Anyone.WithKey(AliceKey), Anyone.WithKey(BossKey));

        Assert.Equal("not-operator", (await alice.SendAsync("POST", "api/deposits", Gold)).Json.Row("reason"));
        Assert.Equal("true", (await boss.SendAsync("POST", "api/deposits", Gold)).Json.Row("accepted"));
        Assert.Equal("not-operator", (await alice.SendAsync("POST", "api/withdrawals", Gold)).Json.Row("reason"));
        var credit = await alice.SendAsync("PUT", "api/credit", "{'account':'alice','asset':'USD','amount':5}");
        Assert.Equal("not-operator", credit.Json.Row("reason"));
        Assert.Equal((403, "account"), (await alice.GetAsync("api/balances?account=boss")).Problem);
        Assert.Equal(401, (await Anyone.GetAsync("api/balances?account=alice")).Status);
        Assert.Equal(["GOLD 4"], (await boss.GetAsync("api/balances?account=alice")).Json.Rows("asset available"));
    }

    [Theory]
    [InlineData("{'ref':1,'account':'a','asset':'USD','amount':'lots'}", "amount")]
    [InlineData("{'ref':-1,'account':'a','asset':'USD','amount':1}", "ref")]
    [InlineData("{'ref':1,'account':'a b','asset':'USD','amount':1}", "account")]
    [InlineData("{'ref':1,'account':'a','amount':1}", "asset")]
    public async Task A_malformed_transfer_names_its_field(string body, string field)
    {
        await ServeAsync(Venue.Settings);

        Assert.Equal((400, field), (await Alice.SendAsync("POST", "api/deposits", body)).Problem);
    }
}
