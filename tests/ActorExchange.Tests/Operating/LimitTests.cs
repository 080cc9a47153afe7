using ActorExchange.Protocol;
using ActorExchange.Tests.Fix;

namespace ActorExchange.Tests.Operating;

public sealed class LimitTests : OperatorTest
{
    [Fact]
    public async Task A_suspension_removes_the_orders_frees_their_money_and_rejects_new_ones()
    {
        var (venue, ann) = await OpenSandboxAsync(Parts(Funds.Venue.Settings));
        await SendAsync(ann, "DEPOSIT 1 ann USD 50;B 1 G 10 2;B 2 A 5 1 stop=6");

        await venue.SuspendAsync("ann");

        Assert.Equal(["K 1 2 suspended", "K 2 1 suspended"], Lines(await ann.GetReportsAsync(after: 3)));
        Assert.Equal([new("USD", 50, 0, 0)], await ann.GetBalancesAsync());
        Assert.Equal(["R 3 suspended"], await SendAsync(ann, "B 3 A 5 1"));
        await venue.ReinstateAsync("ann");
        Assert.Equal(["B 4 A 5 1"], await SendAsync(ann, "B 4 A 5 1"));
    }

    [Fact]
    public async Task No_order_of_a_flood_outlives_its_accounts_suspension()
    {
        var (venue, ann) = await OpenSandboxAsync(Parts());
        var suspending = Task.CompletedTask;

        for (var id = 1UL; id < 50_000 || !suspending.IsCompleted; id++)
        {
            await ann.PostAsync(new PlaceOrder(id, $"S{id % 7}", Matching.Side.Buy, 5, 1));
            if (id == 20_000)
                suspending = venue.SuspendAsync("ann");
        }

        await suspending;
        Assert.Empty(await ann.GetOrdersAsync().Soon());
    }

    [Fact]
    public async Task Whatever_ends_an_order_makes_room_for_the_very_next_command()
    {
        var (venue, ann) = await OpenSandboxAsync(Parts());
        await SendAsync(ann, "B 1 A 5 1");

        await venue.SetLimitsAsync("ann", new() { OpenOrders = 2 });

        Assert.Equal(
            [
                "K 2 1 unfilled", "R 3 quantity", "B 4 B 5 1", "R 5 open-orders", "X 4 A", "E 1 6 1 5 1",
                "W 7", "B 8 C 5 1", "R 9 open-orders", "M 8 A", "B 8 C 6 1",
            ],
            await SendAsync(
                ann,
                "B 2 B 5 1 ioc;B 3 B 5 0;B 4 B 5 1;B 5 C 5 1;C 4;S 6 A 5 1;"
                + "B 7 C 5 1 stop=9;B 8 C 5 1;B 9 C 5 1;M 8 6 1"));
        await venue.SetLimitsAsync("ann", new());
        Assert.Equal(["B 10 C 5 1"], await SendAsync(ann, "B 10 C 5 1"));
    }

    [Theory]
    [InlineData("B 2 A 50.25 2", "B 2 A 50.25 2")]
    [InlineData("B 2 A 50.26 2", "R 2 order-value")]
    [InlineData("B 2 A 999999999999999999 999999999999999999", "R 2 order-value")]
    [InlineData("B 2 A MKT 1", "R 2 order-value")]
    [InlineData("S 2 A MKT 1", "R 2 order-value")]
    [InlineData("B 2 A MKT 1 spend=100.5", "K 2 1 unfilled")]
    [InlineData("B 2 A MKT 1 spend=101", "R 2 order-value")]
    [InlineData("S 2 A MKT 2 stop=50", "W 2")]
    [InlineData("S 2 A MKT 2 stop=51", "R 2 order-value")]
    [InlineData("S 2 A MKT 2 stop=50;M 2 MKT 1 stop=99", "W 2;M 2 A;W 2")]
    [InlineData("S 2 A MKT 2 stop=50;M 2 MKT 2 stop=51", "W 2;M 2 R")]
    [InlineData("M 1 1 100", "M 1 A")]
    [InlineData("M 1 1 101", "M 1 R")]
    public async Task An_order_may_be_worth_the_limit_and_no_more(string command, string answer)
    {
        var (venue, ann) = await OpenSandboxAsync(Parts("instruments.A.tick = 0.01"));
        await SendAsync(ann, "B 1 A 1 500");

        await venue.SetLimitsAsync("ann", new() { OrderValue = 100.5m });

        Assert.Equal(answer.Split(';'), await SendAsync(ann, command));
    }

    [Fact]
    public async Task Over_its_rate_an_account_can_only_cancel_until_time_has_passed()
    {
        var clock = new FixTest.SetClock();
        var exchange = await StartAsync(Parts() with { Clock = clock });
        var (ann, again) = (await LogInAsync(exchange, "ann"), await LogInAsync(exchange, "ann"));
        await ann.Operator.SetLimitsAsync("ann", new() { CommandsPerSecond = 2 });

        clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(["B 1 A 5 1", "B 2 A 5 1", "R 3 rate"], await SendAsync(ann, "B 1 A 5 1;B 2 A 5 1;B 3 A 5 1"));
        Assert.Equal(["M 1 R", "X 1 A"], await SendAsync(again, "M 1 6 1;C 1"));
        clock.Advance(TimeSpan.FromSeconds(0.5));
        Assert.Equal(["B 4 A 5 1", "R 5 rate"], await SendAsync(ann, "B 4 A 5 1;B 5 A 5 1"));
    }

    [Fact]
    public async Task A_bad_limit_is_named_and_changes_no_other()
    {
        var (venue, _) = await OpenSandboxAsync(Parts());

        var cause = await RefusedAsync(
            ExchangeError.InvalidChange, () => venue.SetLimitsAsync("ann", new() { OpenOrders = 5, OrderValue = -1 }));

        Assert.Equal("'ann'.order-value: '-1' is not above 0", cause);
        Assert.Equal(new AccountLimits(), (await venue.GetAccountsAsync())[0].Limits);
    }
}
