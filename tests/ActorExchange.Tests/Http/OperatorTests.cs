namespace ActorExchange.Tests.Http;

public sealed class OperatorTests : HttpTest
{
    private static readonly (string Method, string Path, string? Body)[] Routes =
    [
        ("POST", "api/accounts", "{'account':'a/b'}"),
        ("POST", "api/accounts/a%2Fb/key", null),
        ("DELETE", "api/accounts/a%2Fb/key", null),
        ("POST", "api/accounts/alice/reinstate", null),
        ("POST", "api/accounts/a%2Fb/suspend", null),
        ("PUT", "api/accounts/a%2Fb/limits", "{'openOrders':3,'orderValue':'9.5','commandsPerSecond':7}"),
        ("POST", "api/assets", "{'name':'USD','decimals':2}"),
        ("POST", "api/assets", "{'name':'GOLD','decimals':0}"),
        ("POST", "api/instruments", "{'symbol':'G','base':'GOLD','quote':'USD','tick':0.5,'maxPrice':99}"),
        ("PATCH", "api/instruments/G", "{'takerFee':'0.002'}"),
        ("DELETE", "api/instruments/OLD", null),
        ("GET", "api/accounts", null),
    ];

    private Caller Boss => Anyone.WithKey(BossKey);

    [Fact]
    public async Task Only_an_operator_changes_the_venue()
    {
        await ServeAsync(Accounts + "\ninstruments.OLD {}");

        foreach (var (method, path, body) in Routes)
        {
            var version = Exchange.Venue.Amendments.Version;
            Assert.Equal(401, (await Anyone.SendAsync(method, path, body)).Status);
            Assert.Equal(403, (await Anyone.WithKey(AliceKey).SendAsync(method, path, body)).Status);
            Assert.Equal(version, Exchange.Venue.Amendments.Version);
            Assert.Equal(200, (await Boss.SendAsync(method, path, body)).Status);
        }

        var added = (await Boss.GetAsync("api/accounts")).Json[0]!;
        Assert.Equal("a/b false false true", added.Row("account operator hasKey suspended"));
        Assert.Equal("3 9.5 7", added["limits"]!.Row("openOrders orderValue commandsPerSecond"));
        Assert.Equal(["GOLD 0", "USD 2"], (await Boss.GetAsync("api/assets")).Json.Rows("name decimals"));
        Assert.Equal(
            ["G 0.5 99 0.002"], (await Boss.GetAsync("api/instruments")).Json.Rows("symbol tick maxPrice takerFee"));
    }

    [Fact]
    public async Task A_replaced_key_loses_its_stream_and_the_new_one_trades()
    {
        await ServeAsync(Accounts);
        var old = Anyone.WithKey(AliceKey);
        await old.PlaceAsync("1 buy A 5 1");
        var talk = await TalkAsync(old, "{'type':'subscribe','symbol':'A'}");
        await talk.HearAsync();

        var key = (await Boss.SendAsync("POST", "api/accounts/alice/key")).Json.Row("key");

        Assert.Equal("error 401", await talk.HearAsync("type status"));
        Assert.Equal(401, (await old.SendAsync("DELETE", "api/orders/1")).Status);
        Assert.Equal(["cancelled 1 5 1"], (await Anyone.WithKey(key).SendAsync("DELETE", "api/orders/1")).Reports);
    }

    [Fact]
    public async Task Reading_and_trading_in_turn_as_one_name_opens_no_more_sessions()
    {
        await ServeAsync();

        for (var id = 1; id <= 5; id++)
        {
            await Anyone.GetAsync("api/books/A");
            await Anyone.Named("default").PlaceAsync($"{id} buy A 5 1");
        }

        Assert.InRange(Exchange.Parts.Gauges.ConnectedSessions, 1, 2);
    }

    [Theory]
    [InlineData("POST", "api/accounts", "{'account':'alice'}", 409, null)]
    [InlineData("POST", "api/accounts", "{'account':'b','operator':'maybe'}", 400, "operator")]
    [InlineData("POST", "api/accounts/nobody/suspend", null, 409, null)]
    [InlineData("PUT", "api/accounts/alice/limits", "{'openOrders':0}", 400, "openOrders")]
    [InlineData("PUT", "api/accounts/alice/limits", "{'orders':1}", 400, "orders")]
    [InlineData("POST", "api/instruments", "{'symbol':'A','tick':0}", 400, null)]
    public async Task A_bad_change_is_a_problem(string method, string path, string? body, int status, string? field)
    {
        await ServeAsync(Accounts);

        Assert.Equal((status, field), (await Boss.SendAsync(method, path, body)).Problem);
    }
}
