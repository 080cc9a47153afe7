namespace ActorExchange.Tests.Fix;

/// <summary>The list of symbols, and their trading status.</summary>
public sealed class SecurityTests : FixTest
{
    private const string Listed = "listed-only = on, instruments { B {}\nA { tick = 0.01, lot = 0.5 } }";

    [Fact]
    public async Task The_list_gives_each_symbol_with_its_lot_and_tick()
    {
        var (fix, _) = await StartFixAsync(Listed);

        var all = await fix.AskAsync("35=x 320=all 559=4", "35=y 320=all 560=0 393=2 893=Y");

        Assert.Equal("146=2 55=A 561=0.5 58=tick=0.01 55=B 561=1 58=tick=1", all.All(146, 55, 561, 58));
        await fix.AskAsync("35=x 320=one 559=0 55=B", "320=one 560=0 146=1 55=B");
        await fix.AskAsync("35=x 320=none 559=0 55=C", "320=none 560=2 146=");
        await fix.AskAsync("35=x 320=product 559=2 460=5", "320=product 560=1");
    }

    [Fact]
    public async Task A_long_list_comes_in_fragments()
    {
        var (fix, exchange) = await StartFixAsync();
        await fix.AskAsync("35=x 320=empty 559=4", "35=y 560=2 393=0 893=Y");
        var orders = Enumerable.Range(100, 101).Select(i => $"B {i} S{i} 1 1");
        await SendAsync(await LogInAsync(exchange, "bob"), string.Join(';', orders));

        await fix.AskAsync(
            "35=x 320=all 559=4", "393=101 893=N 146=50 55=S100", "893=N 146=50 55=S150", "893=Y 146=1 55=S200");
    }

    [Fact]
    public async Task Status_subscriptions_have_a_limit_of_their_own()
    {
        var (fix, _) = await StartFixAsync();
        fix.Send([.. Enumerable.Range(0, 256).Select(i => $"35=e 324={i} 55=S{i} 263=1")]);
        await fix.ExpectAsync([.. Enumerable.Repeat("35=f 326=17", 256)]);

        (await fix.AskAsync("35=e 324=more 55=A 263=1", "35=j 379=more")).Says("256 symbols");

        await fix.AskAsync("35=V 262=0 263=1 264=1 267=1 269=0 146=1 55=A", "35=W 262=0");
    }

    [Fact]
    public async Task Each_halt_and_its_end_is_pushed_until_the_subscription_ends()
    {
        var (fix, exchange) = await StartFixAsync(Listed);
        var boss = await LogInAsync(exchange, "boss");
        await fix.AskAsync("35=e 324=s 55=A 263=1", "35=f 324=s 55=A 326=17 325=N");
        (await fix.AskAsync("35=e 324=s 55=B 263=1", "35=j 379=s")).Says("in use");

        await SendAsync(boss, "B 1 A 1 1;HALT B;HALT A;RESUME A;HALT A");

        await fix.ExpectAsync("35=f 324=s 55=A 326=2 325=Y", "326=3 325=Y", "326=2 325=Y");
        fix.Send("35=e 324=s 55=A 263=2");
        await fix.AskAsync("35=e 324=once 55=A 263=0", "324=once 326=2 325=N");
        await SendAsync(boss, "RESUME A");
        await fix.AskAsync("35=e 324=again 55=A 263=0", "324=again 326=17");
        await fix.AskAsync("35=e 324=s 55=A 263=2", "35=j 380=1");
        (await fix.AskAsync("35=e 324=c 55=C 263=1", "35=f 55=C 326=20")).Says("C is not listed");
    }
}
