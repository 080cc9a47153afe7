using ActorExchange.Actors.History;
using ActorExchange.Client;
using ActorExchange.Host.Text;
using ActorExchange.Protocol;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.History;

/// <summary><c>exchange book --at</c>.</summary>
public sealed class PastBookTests : HistoryTest
{
    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task It_shows_the_book_of_each_moment_and_needs_no_entry_before_the_checkpoint(Engine engine)
    {
        var (site, start) = (await SiteAsync(engine), Clock.GetUtcNow());
        var books = await RunAsync(
            site,
            async (exchange, store) =>
            {
                var (ann, seen) = (await LogInAsync(exchange, "ann"), new List<string>());
                foreach (var chunk in FullFlow.Of(seed: 1, Symbols).Take(6000).Chunk(500))
                {
                    Clock.Advance(TimeSpan.FromMinutes(1));
                    await SendAsync(ann, string.Join(';', chunk));
                    await ann.History.GetOrderAsync(1);
                    var ladder = new Ladder("S0");
                    ladder.Apply(await ann.GetDepthAsync("S0"));
                    seen.Add(LadderText.Plain(ladder, int.MaxValue));
                }
                Assert.InRange((await RowsAsync(store, Shelf.Checkpoints)).Count, 3, 12);
                Assert.Equal(seen[^1], await BookAtAsync(site, "2999-01-01"));
                return seen;
            },
            "history.checkpoint-every = 1500");

        Assert.Equal("book S0 trading\n", await BookAtAsync(site, $"{start:O}"));
        Assert.Equal(books[0], await BookAtAsync(site, $"{start.AddMinutes(2).AddTicks(-1):O}"));
        Assert.Equal(books[6], await BookAtAsync(site, $"{start.AddMinutes(7).ToUnixTimeMilliseconds()}000000"));

        await site.SqlAsync("DELETE FROM exchange_journal WHERE sequence_number = 3");
        Assert.Equal(books[10], await BookAtAsync(site, $"{start.AddMinutes(11.5):O}"));
        Assert.Equal(1, (await site.RunAsync("book", "S0", "--at", $"{start.AddMinutes(1):O}")).Code);
    }

    [Fact]
    public async Task An_id_that_was_spent_before_the_checkpoint_stays_spent_also_past_what_is_filed()
    {
        var site = await SiteAsync();
        await RunAsync(
            site,
            async (exchange, store) =>
            {
                var ann = await LogInAsync(exchange, "ann");
                await SendAsync(ann, "B 1 S0 5 1;B 2 S0 6 1;B 3 S0 4 1;C 1;C 3");
                await FloodAsync(ann, 2000, _ => new CancelOrder(1));
                await Wait.UntilAsync(async () => (await RowsAsync(store, Shelf.Checkpoints)).Count > 0);
                await SendAtAsync(ann, "01-07 09:00", "C 1;B 4 S0 7 1;B 1 S0 8 1;B 2 S0 9 1;B 5 S0 7 1;C 2");
                await SendAtAsync(ann, "01-07 10:00", "C 1");
                await ann.History.GetOrderAsync(1);
                store.AroundChange = () => throw new IOException("the disk is full");
                return await SendAtAsync(ann, "01-07 11:00", "B 3 S0 8 1;B 6 S0 3 1");
            },
            "history.checkpoint-every = 1500");

        Assert.Equal("book S0 trading\nbid 7 2\n", await BookAtAsync(site, "2030-01-07T09:00"));
        Assert.Equal("book S0 trading\nbid 7 2\nbid 3 1\n", await BookAtAsync(site, "2030-01-07T11:00"));
    }

    [Fact]
    public async Task With_a_damaged_history_it_warns_and_replays_the_whole_journal()
    {
        var site = await SiteAsync();
        await TradeAsync(site, "S 1 S0 5 9 show=2");
        File.WriteAllText(site.FileOf("history.db"), "hello");
        var before = await site.FingerprintAsync();

        var (code, output, errors) = await site.RunAsync("book", "S0", "--at", "2999-01-01");

        Assert.Equal((0, "book S0 trading\nask 5 2\n"), (code, output));
        Assert.Contains("Replaying the whole journal", errors);
        Assert.Equal(before, await site.FingerprintAsync());
    }

    [Theory]
    [InlineData("--at yesterday", 2, "--at: the time 'yesterday' is not ISO 8601")]
    [InlineData("--at 2030-01-01 --watch", 2, "takes no --watch")]
    [InlineData("--data here", 2, "need --at")]
    [InlineData("--at 2030-01-01", 1, "holds no exchange data")]
    public async Task Misuse_is_named(string options, int expected, string cause)
    {
        using var bench = new Workbench();

        var (code, _, errors) = await bench.RunAsync(["book", "A", .. options.Split(' ')]);

        Assert.Equal(expected, code);
        Assert.Contains(cause, errors);
    }

    private static async Task<string> BookAtAsync(Site site, string time)
    {
        var (code, output, errors) = await site.RunAsync("book", "S0", "--at", time);
        Assert.Equal((0, ""), (code, errors));
        return output;
    }
}
