using ActorExchange.Actors.Access;
using ActorExchange.Tests.Http;

namespace ActorExchange.Tests.Fix;

/// <summary>What a FIX session sees of an operator's changes.</summary>
public sealed class OperatorTests : FixTest
{
    private const string Order = "35=D 55=NEW 54=1 40=2 44=5 38=1";

    [Fact]
    public async Task It_follows_listings_limits_and_a_suspension()
    {
        var (fix, exchange) = await StartFixAsync("listed-only = on");
        var venue = (await LogInAsync(exchange, "boss")).Operator;
        await fix.AskAsync($"{Order} 11=a", "150=8 103=1");

        await venue.ListInstrumentAsync("NEW", new());
        await venue.SetLimitsAsync("CLIENT1", new() { OpenOrders = 1 });

        await fix.AskAsync($"{Order} 11=b", "150=0");
        await fix.AskAsync($"{Order} 11=c", "150=8 103=3");
        await venue.SuspendAsync("CLIENT1");
        await fix.ExpectAsync("11=b 150=4 58=suspended");
        await fix.AskAsync($"{Order} 11=d", "150=8");
    }

    [Fact]
    public async Task A_replaced_key_is_logged_out_and_the_new_one_hears_of_what_it_missed()
    {
        var exchange = await StartAsync(HttpTest.Accounts);
        var boss = Own(await exchange.ConnectAsync(new() { Account = "boss", Key = HttpTest.BossKey }));
        var old = await boss.Operator.AddAccountAsync("desk");
        var gateway = await OpenFixAsync(exchange, "sessions.CLIENT1.account = desk");
        using var peer = new RawPeer(gateway.Address);
        await peer.AskAsync($"35=A 98=0 108=30 554={old}", "35=A");
        await peer.AskAsync($"{Order} 11=a", "150=0");

        var key = await boss.Operator.ReplaceKeyAsync("desk");

        Assert.Equal(AccountDirectory.KeyGone, (await peer.ExpectAsync("35=5")).All(58)[3..]);
        await peer.ExpectHangUpAsync();
        await SendAsync(boss, "S 1 NEW 5 1");
        using var stale = new RawPeer(gateway.Address) { NextNumber = peer.NextNumber };
        await stale.SendAsync($"35=A 98=0 108=30 554={old}");
        await stale.ExpectHangUpAsync();
        using var back = new RawPeer(gateway.Address) { NextNumber = peer.NextNumber };
        await back.AskAsync($"35=A 98=0 108=30 554={key}", "35=A", "11=a 150=F");
    }
}
