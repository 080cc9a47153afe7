using ActorExchange.Tests.TradingDay;
using Microsoft.Extensions.Time.Testing;

namespace ActorExchange.Tests.Fix;

/// <summary>Phases, and the order types that go with them.</summary>
public sealed class TradingDayTests : FixTest
{
    [Fact]
    public async Task A_scheduled_day_has_its_statuses_and_ends_its_day_orders()
    {
        var time = new FakeTimeProvider(DayTest.At("01-07 08:00"));
        var exchange = await StartAsync(Parts(DayTest.Hours) with { Clock = time });
        var (gateway, bob) = (await OpenFixAsync(exchange), await LogInAsync(exchange, "bob"));
        var fix = await LogOnAsync(gateway);
        await fix.AskAsync("35=e 324=s 55=A 263=1", "35=f 326=2 58=closed");
        await fix.AskAsync("35=D 11=early 55=A 54=1 40=2 44=10 38=5", "150=8 103=2");

        await BobAtAsync("01-07 09:00", "S 1 A 10 2");
        await fix.ExpectAsync("35=f 326=21");
        await BobAtAsync("01-07 09:01", "B 2 A 10 3");
        await fix.ExpectAsync("35=f 326=5 332=10 333=10 330=3 331=2");
        await BobAtAsync("01-07 09:30", "C 2");
        await fix.ExpectAsync("35=f 326=3");
        fix.Send("35=e 324=s 55=A 263=2");
        await fix.AskAsync("35=D 11=day 55=A 54=2 40=2 44=10 38=5 59=0", "150=0");
        await fix.AskAsync("35=D 11=default 55=A 54=2 40=2 44=11 38=5", "150=0");
        await fix.AskAsync("35=D 11=gtc 55=A 54=2 40=2 44=12 38=5 59=1", "150=0");
        await fix.AskAsync("35=D 11=free 55=FREE 54=2 40=2 44=12 38=5 59=0", "150=0");
        await BobAtAsync("01-07 15:55", "B 3 A 10 1");
        await BobAtAsync("01-07 16:00", "C 3");

        await fix.ExpectAsync("150=F 11=day 32=1 851=2", "150=C 11=default", "150=C 11=day");
        await fix.AskAsync("35=H 11=gtc 55=A 54=2", "39=0");
        await fix.AskAsync("35=H 11=free 55=FREE 54=2", "39=0");

        Task BobAtAsync(string when, string command)
        {
            time.SetUtcNow(DayTest.At(when));
            return SendAsync(bob, command);
        }
    }

    [Fact]
    public async Task MaxFloor_0_hides_an_order_and_MinQty_guards_one()
    {
        var (fix, exchange) = await StartFixAsync();
        var bob = await LogInAsync(exchange, "bob");
        await SendAsync(bob, "B 1 A 9 3");

        await fix.AskAsync("35=D 11=a 55=A 54=2 40=2 44=10 38=5 111=0", "150=0 111=0");
        await fix.AskAsync("35=D 11=b 55=A 54=2 40=2 44=9 38=5 59=3 110=4", "150=0 110=4", "150=4 14=0");
        await fix.AskAsync("35=D 11=c 55=A 54=2 40=2 44=9 38=5 59=3 110=3", "150=0", "150=F 32=3", "150=4");

        Assert.Empty((await bob.GetDepthAsync("A")).Asks);
        await SendAsync(bob, "B 2 A 10 1");
        await fix.ExpectAsync("150=F 11=a");
    }

    [Fact]
    public async Task A_trailing_stop_follows_the_market()
    {
        var (fix, exchange) = await StartFixAsync();
        var bob = await LogInAsync(exchange, "bob");
        (await fix.AskAsync("35=D 11=peg 55=A 54=2 40=P 38=1 211=-2", "150=8")).Says("ExecInst a");
        (await fix.AskAsync("35=D 11=bp 55=A 54=2 40=P 18=a 38=1 211=-2 836=1", "150=8")).Says("PegOffsetType");

        await fix.AskAsync("35=D 11=a 55=A 54=2 40=P 18=a 38=1 211=-2", "150=0 636=N 211=-2");
        await SendAsync(bob, "B 1 A 20 1;B 2 A 19 1;B 3 A 18 1;B 4 A 17 1;S 5 A MKT 3");

        await fix.ExpectAsync("150=D 58=triggered", "150=F 31=17");
    }

    [Fact]
    public async Task A_replace_moves_a_stop_until_it_has_triggered()
    {
        const string Stop = "55=A 54=1 40=4";
        var (fix, exchange) = await StartFixAsync();
        var bob = await LogInAsync(exchange, "bob");
        fix.Send($"35=D 11=a {Stop} 44=5 38=3 99=50", $"35=G 11=b 41=a {Stop} 44=6 38=4 99=10");
        await fix.ExpectAsync("150=0 99=50", "150=5 11=b 44=6 38=4 99=10 636=N");
        (await fix.AskAsync($"35=G 11=c 41=b {Stop} 38=2", "35=9")).Says("needs StopPx");
        (await fix.AskAsync($"35=G 11=d 41=b {Stop} 99=9.5", "35=9")).Says("multiple of the tick");

        await SendAsync(bob, "S 1 A 10 1;B 2 A 10 1");

        await fix.ExpectAsync("150=D 58=triggered");
        await fix.AskAsync($"35=G 11=e 41=b {Stop} 44=7 99=11", "35=9 102=0");
        await fix.AskAsync($"35=G 11=f 41=b {Stop} 44=7 99=10", "150=5 44=7 99=10");
        await fix.AskAsync("35=D 11=m 55=A 54=1 40=3 38=1 99=50", "150=0");
        await fix.AskAsync("35=G 11=n 41=m 55=A 54=1 40=3 44=0 99=60", "150=5 44= 99=60");
    }
}
