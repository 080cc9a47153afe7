using System.Net.WebSockets;

namespace ActorExchange.Tests.Http;

public sealed class AccessTests : HttpTest
{
    [Fact]
    public async Task With_accounts_only_health_and_the_files_need_no_key()
    {
        await ServeAsync(Accounts);
        var guarded = Gateway.Routes
            .Where(route => route.RoutePattern.RawText is "/metrics" || route.RoutePattern.RawText!.Contains("/api/"))
            .Where(route => route.RoutePattern.RawText != "/api/stream")
            .Select(route => route.MethodAndPath().Replace("{id}", "1").Replace("{symbol}", "A").Split(" /"))
            .ToList();

        Assert.Equal(35, guarded.Count);
        foreach (var route in guarded)
        {
            Assert.Equal((401, "Authorization"), (await Alice.SendAsync(route[0], route[1])).Problem);
            Assert.Equal((401, "Authorization"), (await Anyone.WithKey("ax_no").SendAsync(route[0], route[1])).Problem);
        }
        Assert.Equal(200, (await Anyone.GetAsync("health")).Status);
        var page = await Anyone.GetAsync("");
        Assert.Equal(200, page.Status);
        Assert.StartsWith("default-src 'none'", page.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal(200, (await Anyone.GetAsync("openapi.json")).Status);
        Assert.Equal(200, (await Anyone.WithKey(AliceKey).GetAsync("metrics")).Status);
    }

    [Fact]
    public async Task The_key_decides_the_account_and_only_an_operator_halts()
    {
        await ServeAsync(Accounts);
        var (alice, boss) = (Anyone.WithKey(AliceKey), Anyone.WithKey(BossKey));

        Assert.Equal("alice false false", (await alice.GetAsync("api/account")).Json.Row("account operator sandbox"));
        Assert.Equal((403, "X-Account"), (await alice.Named("boss").PlaceAsync("1 buy A 1 1")).Problem);
        Assert.Equal(["halt-rejected not-operator"], (await alice.SendAsync("POST", "api/instruments/A/halt")).Reports);
        Assert.Equal(["halted"], (await boss.SendAsync("POST", "api/instruments/A/halt")).Reports);
        Assert.Equal(["rejected 1 halted"], (await alice.PlaceAsync("1 buy A 1 1")).Reports);
        Assert.Equal(["resumed"], (await boss.SendAsync("POST", "api/instruments/A/resume")).Reports);
        Assert.Equal(["rested 2 1 1"], (await alice.PlaceAsync("2 buy A 1 1")).Reports);
    }

    [Fact]
    public async Task In_the_sandbox_trading_needs_a_name_and_looking_makes_no_accounts()
    {
        await ServeAsync("limits.accounts = 2");

        Assert.Equal((400, "X-Account"), (await Anyone.PlaceAsync("1 buy A 1 1")).Problem);
        Assert.Equal((400, "X-Account"), (await Anyone.Named("a b").PlaceAsync("1 buy A 1 1")).Problem);
        foreach (var name in "u v w".Split(' '))
            Assert.Equal(200, (await Anyone.Named(name).GetAsync("api/books/A")).Status);
        Assert.Equal(1, Exchange.Parts.Gauges.ConnectedSessions);
        Assert.Equal(200, (await Alice.PlaceAsync("1 buy A 1 1")).Status);
        Assert.Equal((503, null), (await Bob.PlaceAsync("1 buy A 1 1")).Problem);
    }

    [Theory]
    [InlineData("Origin", "https://elsewhere.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Host", "rebound.example")]
    [InlineData("Host", "127.0.0.1.rebound.example")]
    public async Task Another_site_can_neither_trade_nor_stream_even_in_the_sandbox(string header, string value)
    {
        await ServeAsync();
        var foreign = Alice.With(header, value);

        Assert.Equal((403, header), (await foreign.PlaceAsync("1 buy A 1 1")).Problem);
        Assert.Equal((403, header), (await foreign.SendAsync("OPTIONS", "api/orders")).Problem);
        Assert.Contains("403", (await Assert.ThrowsAsync<WebSocketException>(() => TalkAsync(foreign))).Message);
        Assert.Equal("[]", (await Alice.GetAsync("api/orders")).Text);
    }

    [Theory]
    [InlineData("localhost:81", "http://localhost:81")]
    [InlineData("[::1]:81", "http://[::1]:81")]
    [InlineData("Venue.example", "https://venue.example")]
    public async Task The_hosts_own_page_may_trade(string host, string origin)
    {
        await ServeAsync(options: Defaults with { HostNames = ["venue.example"] });

        Assert.Equal(200, (await Alice.With("Host", host).With("Origin", origin).PlaceAsync("1 buy A 1 1")).Status);
    }

    [Fact]
    public async Task Nothing_is_served_before_the_exchange_is_ready()
    {
        await ListenAsync();
        Assert.Equal((503, null), (await Anyone.GetAsync("health")).Problem);
        Assert.Equal((503, null), (await Alice.PlaceAsync("1 buy A 1 1")).Problem);

        Gateway.Open((await StartAsync()).Access);

        Assert.Equal("ready", (await Anyone.GetAsync("health")).Json.Row("status"));
    }
}
