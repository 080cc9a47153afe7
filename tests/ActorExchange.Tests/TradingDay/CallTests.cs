using ActorExchange.Client;
using ActorExchange.Host.Text;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.TradingDay;

/// <summary>Calls as a client and a subscriber see them.</summary>
public sealed class CallTests : DayTest
{
    [Fact]
    public async Task The_manuals_auction_gives_the_trades_that_it_shows()
    {
        var manual = await File.ReadAllTextAsync(Path.Combine(Workbench.Root, "docs", "trading-day.md"));
        var blocks = Array.ConvertAll(manual.Split("```"), block => block.Trim().Split('\n'));
        var ann = await StartDayAsync(string.Join('\n', blocks[5][2..^1]).Replace("ACME", "OTHER"));

        var lines = await SendAsync(ann, string.Join(';', blocks[1]));

        Assert.Equal(blocks[3], lines[^blocks[3].Length..]);
    }

    [Fact]
    public async Task The_collar_turns_a_jump_into_a_call_of_its_length()
    {
        var ann = await StartDayAsync();
        await SendAsync(ann, "S 1 FREE 100 1;B 2 FREE 100 1;S 3 FREE 110 1;S 4 FREE 111 1");

        Assert.Equal(["E 3 5 1 110 1", "B 5 FREE 111 1"], await SendAsync(ann, "B 5 FREE 111 2"));
        Assert.Equal(["R 6 auction"], await SendAtAsync(ann, "01-07 08:00:29", "B 6 FREE 111 1 ioc"));
        await SendAtAsync(ann, "01-07 08:00:31", "B 7 FREE 111 1 ioc");

        var reports = await ann.GetReportsAsync(after: 7);
        Assert.Equal(["E 4 5 1 111 1", "K 7 1 unfilled"], Lines(reports));
        Assert.Equal(At("01-07 08:00:30"), reports[0].Time);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_subscriber_follows_the_phase_and_the_indicative_price(bool isRemote)
    {
        var exchange = await StartAsync(Parts(Hours) with { Clock = Clock });
        var ann = isRemote
            ? Own(await ExchangeClient.ConnectAsync(Listen(exchange), new() { Account = "ann" }))
            : await LogInAsync(exchange, "ann");
        var (ladder, halts) = (new Ladder("A"), new List<bool>());
        await using var feed = ann.WatchAsync("A").GetAsyncEnumerator();
        await FollowAsync("book A halted;phase closed");

        await SendAtAsync(ann, "01-07 09:00", "B 1 A 12 5;S 2 A 10 2;S 3 A 11 1 hidden");
        await FollowAsync("book A trading;phase call;indicative 12 3 2;ask 10 2;bid 12 5");
        Assert.Contains("would trade 3 at 12, leaving 2 to buy", LadderText.Drawn(ladder, 5, colour: false));
        Assert.Equal(new Indicative(12, 3, 2), (await ann.GetDepthAsync("A")).Indicative);
        await SendAtAsync(ann, "01-07 09:30", "S 4 A 13 1");
        await FollowAsync("book A trading;ask 13 1;bid 12 2");
        await SendAtAsync(ann, "01-07 16:00", "C 4");
        await FollowAsync("book A halted;phase closed;bid 12 2");

        // All that a subscriber sees that knows no phases.
        Assert.Equal([false, true], halts);

        async Task FollowAsync(string expected)
        {
            while (LadderText.Plain(ladder, 5) != expected.Replace(';', '\n') + '\n')
            {
                ladder.Apply(await feed.NextAsync());
                if (feed.Current is HaltChanged halt)
                    halts.Add(halt.IsHalted);
            }
        }
    }

    [Fact]
    public async Task The_typed_commands_reach_the_book_over_the_network()
    {
        var ann = Own(await ExchangeClient.ConnectAsync(Listen(await StartAsync()), new() { Account = "ann" }));
        Command[] commands =
        [
            new PlaceOrder(1, "A", Side.Sell, 10, 4) { Hidden = true },
            new PlaceOrder(2, "A", Side.Buy, null, 9) { Minimum = 5 },
            new PlaceOrder(3, "A", Side.Buy, null, 1) { Stop = 50 },
            new PlaceOrder(4, "A", Side.Buy, null, 1) { Trail = 5 },
            new PlaceOrder(5, "A", Side.Buy, 1, 1) { Day = true },
            new ModifyStop(3, null, 2, Stop: 10),
            new StartAuction("A"),
            new PlaceOrder(6, "A", Side.Buy, null, 1),
            new Uncross("A"),
        ];

        foreach (var command in commands)
            await ann.SubmitAsync(command);

        var reports = await ann.GetReportsAsync(after: 0);
        Assert.Equal(
            ["S 1 A 10 4", "K 2 9 unfilled", "W 3", "W 4", "R 5 options", "M 3 A", "W 3", "AUCTION A A", "B 6 A MKT 1",
                "UNCROSS A A", "E 1 6 1 10 1", "T 3", "E 1 3 2 10 2"],
            Lines(reports));
        Assert.Equal([true, false], reports.Where(one => one.Kind == ReportKind.Traded).Select(one => one.IsAuction));
    }
}
