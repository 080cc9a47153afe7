using ActorExchange.Host.Playback;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using static ActorExchange.Tests.Playbacks.Recordings;

namespace ActorExchange.Tests.Playbacks;

public sealed class PropertyTests : PlaybackTest
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_format_leaves_the_depth_of_a_naive_market(int seed)
    {
        // The longest needs more batches than may be unanswered at once.
        var market = Run(seed, steps: seed == 1 ? 9000 : 600);
        byte[][] files =
        [
            Lobster(string.Join(';', market.Lobster)).Bytes(),
            Itch(string.Join(';', market.Itch)).Gzipped(),
            Databento(string.Join(';', market.Databento)).Bytes(),
        ];

        foreach (var file in files)
        {
            // Without a number of levels in its name, a LOBSTER file counts as the whole book.
            var (depth, _, summary) = await OutcomeAsync(Check(file, "ACME_all"));

            Assert.Equal(market.Depth, depth);
            Assert.Equal((market.Fills, market.FillsInTurn), (summary.Fills, summary.SameFills));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_late_start_and_only_two_levels_still_give_those_levels_after_every_row(int seed)
    {
        var market = Run(seed, steps: 600);
        var seen = Enumerable.Range(200, market.Book.Count - 200)
            .Where(row => market.Book[row] != market.Book[row - 1]).ToList();
        Save(string.Join('\n', seen.Select(row => market.Book[row])).Bytes(), "ACME_orderbook_2.csv");
        var messages = Lobster(string.Join(';', seen.Select(row => market.Lobster[row])));
        var run = await StepAsync(await StartAsync(), Check(messages, "ACME_message_2.csv"));

        foreach (var (played, row) in seen.Index())
        {
            await run.UpToRowAsync(played + 1);
            var depth = await run.Client.GetDepthAsync("ACME", levels: 2);

            Assert.Equal(market.Book[row], NaiveMarket.RowOf(depth.Bids, depth.Asks));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Beside_a_busy_trader_no_level_ends_with_more_than_the_recording_has(int seed)
    {
        var (market, random, exchange) = (Run(seed, steps: 5000), new Random(seed), await StartAsync());
        var (client, alice) = (await LogInAsync(exchange, "playback"), await LogInAsync(exchange, "alice"));
        var run = await PlaybackRun.PrepareAsync(client, Check(Itch(string.Join(';', market.Itch))));

        var playing =
            Task.Run(() => run.PlayAsync(new(double.PositiveInfinity, TimeProvider.System), Silence, default));
        for (var id = 1UL; !playing.IsCompleted; id++)
        {
            var (side, price) = ((Side)random.Next(2), 100 + (random.Next(-8, 9) / 100m));
            await alice.SubmitAsync(new PlaceOrder(id, "ACME", side, price, random.Next(1, 200))).Soon();
        }
        await alice.SubmitAsync(new CancelAllOrders()).Soon();
        var depth = await alice.GetDepthAsync("ACME");

        Assert.Equal(0, (await playing).Rejections);
        Assert.All(depth.Bids, level => Assert.InRange(level.Quantity, 1, market.SizeAt(isBuy: true, level.Price)));
        Assert.All(depth.Asks, level => Assert.InRange(level.Quantity, 1, market.SizeAt(isBuy: false, level.Price)));
    }

    private static NaiveMarket Run(int seed, int steps)
    {
        var market = new NaiveMarket(seed);
        for (var step = 0; step < steps; step++)
            market.Step();
        return market;
    }
}
