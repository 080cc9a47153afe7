namespace ActorExchange.Tests.Fix;

public sealed class MarketDataTests : FixTest
{
    private const string Everything = "267=3 269=0 269=1 269=2";

    [Fact]
    public async Task A_snapshot_shows_the_best_levels_and_the_last_trade_of_each_symbol()
    {
        var (fix, exchange) = await StartFixAsync();
        await SendAsync(
            await LogInAsync(exchange, "bob"), "B 1 A 97 1;B 2 A 98 2;B 3 A 99 3;S 4 A 101 9 show=4;S 5 A 99 1");

        fix.Send($"35=V 262=m 263=0 264=2 {Everything} 146=2 55=A 55=EMPTY");

        var books = new[] { await fix.NextAsync(), await fix.NextAsync() }.OrderBy(book => book.Is("35=W 262=m")[55]);
        Assert.Equal(
            ["268=4 269=0 270=99 271=2 269=0 270=98 271=2 269=1 270=101 271=4 269=2 270=99 271=1", "268=0"],
            books.Select(book => book.All(268, 269, 270, 271)));
    }

    [Fact]
    public async Task Increments_keep_the_top_of_the_book_right_until_the_subscription_ends()
    {
        var (fix, exchange) = await StartFixAsync();
        var bob = await LogInAsync(exchange, "bob");
        await SendAsync(bob, "B 1 A 98 2");
        await fix.AskAsync("35=V 262=m 263=1 264=1 265=1 267=2 269=0 269=1 146=1 55=A", "35=W 268=1 270=98");

        Assert.Equal("279=2 269=0 270=98 279=0 269=0 270=99 271=3", await AfterAsync("B 2 A 99 3"));
        Assert.Equal("279=1 269=0 270=99 271=2", await AfterAsync("B 3 A 90 1;S 4 A 99 1"));
        Assert.Equal("279=2 269=0 270=99 279=0 269=0 270=98 271=2", await AfterAsync("C 2"));

        fix.Send("35=V 262=m 263=2 264=1 267=1 269=0 146=1 55=A");
        await fix.AskAsync("35=V 262=t 263=1 264=0 267=1 269=2 146=1 55=A", "35=W 262=t 268=1 269=2");
        Assert.Equal("279=0 269=2 270=98 271=2", await AfterAsync("S 5 A 98 2"));
        await fix.AskAsync("35=H 11=none 55=A 54=1", "150=I");

        async Task<string> AfterAsync(string commands)
        {
            await SendAsync(bob, commands);
            return (await fix.ExpectAsync("35=X 55=A")).All(279, 269, 270, 271);
        }
    }

    [Fact]
    public async Task An_unlisted_symbol_or_another_contract_has_no_market_data()
    {
        var (fix, _) = await StartFixAsync("listed-only = on, instruments.ES {}");
        const string Request = $"35=V 262=m 263=1 264=0 {Everything}";

        (await fix.AskAsync($"{Request} 146=2 55=ES 55=NQ", "35=Y 262=m 281=0")).Says("NQ is not listed");
        (await fix.AskAsync($"{Request} 146=1 55=ES 200=203003", "35=Y 262=m 281=0")).Says("tag 200");

        await fix.AskAsync($"{Request} 146=1 55=ES", "35=W 55=ES");
    }

    [Fact]
    public async Task A_subscription_can_ask_for_whole_snapshots_and_a_bad_one_is_rejected()
    {
        var (fix, _) = await StartFixAsync();
        await fix.AskAsync($"35=V 262=m 263=1 264=0 265=0 {Everything} 146=1 55=A", "35=W 268=0");

        await fix.AskAsync($"35=V 262=m 263=1 264=0 {Everything} 146=1 55=B", "35=Y 281=1");
        await fix.AskAsync(
            $"35=V 262=n 263=1 264=0 {Everything} 146=1 55=THIRTY-THREE-LETTERS-IS-TOO-LONG!", "35=Y 281=0");
        await fix.AskAsync($"35=V 262=n 263=1 264=1001 {Everything} 146=1 55=A", "35=Y 281=5");
        await fix.AskAsync("35=V 262=n 263=1 264=0 267=1 269=4 146=1 55=A", "35=Y 281=8");
        var many = string.Join(' ', Enumerable.Range(0, 256).Select(i => $"55=S{i}"));
        await fix.AskAsync($"35=V 262=n 263=1 264=0 {Everything} 146=256 {many}", "35=Y 281=2");

        fix.Send("35=D 11=a 55=A 54=1 40=2 44=5 38=7");
        Assert.Contains([await fix.NextAsync(), await fix.NextAsync()], news => news.Matches("35=W 268=1 270=5 271=7"));
    }
}
