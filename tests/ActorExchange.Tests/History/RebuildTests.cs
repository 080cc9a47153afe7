using ActorExchange.Actors.Durability;
using ActorExchange.Actors.History;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.History;

/// <summary>Whatever befalls the history, it ends up as the journal gives it.</summary>
public sealed class RebuildTests : HistoryTest
{
    private const string Checkpoints = "history.checkpoint-every = 700";

    [Theory]
    [On(Engine.Sqlite, "DELETE FROM exchange_history"), On(Engine.Postgres, "DELETE FROM exchange_history")]
    [On(Engine.Sqlite, "DROP TABLE exchange_history"), On(Engine.Postgres, "DROP TABLE exchange_history")]
    [On(Engine.Sqlite, "UPDATE exchange_history SET value = substr(value, 2) WHERE length(key) > 1")]
    [On(Engine.Postgres, "UPDATE exchange_history SET value = substr(value, 2) WHERE length(key) > 1")]
    [On(Engine.Sqlite, "DELETE FROM exchange_history WHERE length(value) > 1000")]
    public async Task Lost_or_damaged_rows_are_rebuilt(Engine engine, string harm)
    {
        var site = await SiteAsync(engine);
        var before = await RunAsync(site, (exchange, _) => TradeAsync(exchange, ..3000), Checkpoints);

        await site.SqlAsync(harm);

        Assert.Equal(before, await RunAsync(site, (exchange, _) => ReadAsync(exchange), Checkpoints));
    }

    [Theory, InlineData("deleted"), InlineData("emptied"), InlineData("cut"), InlineData("text"), InlineData("noise")]
    public async Task A_lost_or_damaged_file_is_rebuilt(string harm)
    {
        var site = await SiteAsync();
        var before = await RunAsync(site, (exchange, _) => TradeAsync(exchange, ..3000), Checkpoints);
        var (file, bytes) = (site.FileOf("history.db"), File.ReadAllBytes(site.FileOf("history.db")));

        File.Delete(file);
        if (harm == "noise")
            new Random(1).NextBytes(bytes.AsSpan((bytes.Length / 3)..(bytes.Length * 2 / 3)));
        if (harm != "deleted")
            File.WriteAllBytes(file,
                harm switch { "emptied" => [], "cut" => bytes[..^40_000], "text" => "hello"u8.ToArray(), _ => bytes });

        Assert.Equal(before, await RunAsync(site, (exchange, _) => ReadAsync(exchange), Checkpoints));
    }

    [Theory]
    [On(Engine.Sqlite, "UPDATE exchange_history SET checksum = 0"), On(Engine.Sqlite, "DROP TABLE exchange_history")]
    [On(Engine.Postgres, "UPDATE exchange_history SET checksum = 0"), On(
        Engine.Postgres, "DROP TABLE exchange_history")]
    public async Task Damage_under_a_running_host_is_mended_before_the_answer(Engine engine, string harm)
    {
        var site = await SiteAsync(engine);
        await RunAsync(site, async (exchange, _) =>
        {
            var before = await TradeAsync(exchange, ..3000);

            await site.SqlAsync(harm);

            Assert.Equal(before, await ReadAsync(exchange));
            return before;
        });
    }

    [Fact]
    public async Task A_look_up_that_overlaps_the_start_of_a_rebuild_does_not_answer_from_the_emptied_store() =>
        await RunAsync(await SiteAsync(), async (exchange, store) =>
        {
            var ann = await LogInAsync(exchange, "ann");
            await SendAsync(ann, "B 1 A 1 1");
            await ann.History.GetOrderAsync(1);
            TaskCompletionSource reading = new(), emptied = new(), changes = new();
            store.BeforeRead = () => reading.TrySetResult() ? emptied.Task : Task.CompletedTask;
            var order = ann.History.GetOrderAsync(1);
            await reading.Task;

            // The write of this command finds damage, and the rebuild is held up as soon as the store is empty.
            var calls = 0;
            store.AroundChange = () => ++calls switch
            {
                1 => throw new InvalidDataException("damage"),
                3 when emptied.TrySetResult() => changes.Task,
                _ => Task.CompletedTask,
            };
            await SendAsync(ann, "B 2 A 1 1");
            await emptied.Task;
            changes.SetResult();

            return Assert.IsType<OrderHistory>(await order);
        });

    [Fact]
    public async Task A_journal_restored_from_a_backup_does_not_keep_the_later_history()
    {
        var site = await SiteAsync();
        var before = await RunAsync(site, (exchange, _) => TradeAsync(exchange, ..1000));
        var backup = File.ReadAllBytes(site.FileOf("journal.db"));
        await RunAsync(site, (exchange, _) => TradeAsync(exchange, 1000..2000));

        File.WriteAllBytes(site.FileOf("journal.db"), backup);
        File.Delete(site.FileOf("snapshots.db"));

        Assert.Equal(before, await RunAsync(site, (exchange, _) => ReadAsync(exchange)));
    }

    // Each run dies on one side of one change to the store, a little later than the run before.
    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task A_death_at_any_write_leaves_what_a_rebuild_gives(Engine engine)
    {
        var site = await SiteAsync(engine);
        for (var run = 0; run < 40; run++)
        {
            var (left, died, first) =
                (run, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously), run * 200);
            await RunAsync(
                site,
                async (exchange, _) =>
                {
                    await using var ann = await exchange.ConnectAsync(new() { Account = "ann" });
                    foreach (var chunk in new OrderFlow(seed: 1, Symbols).Skip(first).Take(200).Chunk(20))
                    {
                        Clock.Advance(TimeSpan.FromSeconds(7));
                        await SendAsync(ann, string.Join(';', chunk));
                        await Task.WhenAny(ann.History.GetOrderAsync(1), died.Task);
                    }
                    return run;
                },
                Checkpoints,
                store => store.AroundChange = () =>
                {
                    if (Interlocked.Decrement(ref left) >= 0)
                        return Task.CompletedTask;
                    died.TrySetResult();
                    throw new IOException("killed");
                });
        }

        var survived = await RunAsync(site, (exchange, _) => ReadAsync(exchange), Checkpoints);
        await site.SqlAsync("DROP TABLE exchange_history");

        Assert.Equal(await RunAsync(site, (exchange, _) => ReadAsync(exchange), Checkpoints), survived);
        Assert.InRange(survived.OfType<PastOrder>().Count(), 5000, 8000);
    }

    [Fact]
    public async Task A_store_that_hangs_holds_up_no_trading_and_what_overflows_is_replayed() => await RunAsync(
        await SiteAsync(),
        async (exchange, store) =>
        {
            const int Orders = 1_200_000;
            var (ann, gate) = (await LogInAsync(exchange, "ann"), new TaskCompletionSource());
            await ann.History.GetOrdersAsync();
            store.AroundChange = () => gate.Task;

            await FloodAsync(ann, Orders, id => new PlaceOrder(id, "A-SYMBOL-THAT-TAKES-UP-ROOM", Side.Buy, null, 1));
            var replaying = false;
            store.AroundChange = async () => replaying |= (await ann.Session.StatusAsync()).Contains("being rebuilt");
            gate.SetResult();

            await Wait.UntilAsync(() => replaying);
            await Wait.UntilAsync(async () => !(await ann.Session.StatusAsync()).Contains("being rebuilt"));
            for (var id = 1UL; id <= Orders; id += 9973)
                Assert.Equal(Reason.Unfilled, (await ann.History.GetOrderAsync(id))?.Order.Reason);
            return Orders;
        });

    [Fact]
    public async Task A_store_that_fails_is_tried_again_and_a_client_catches_up_then()
    {
        var site = await SiteAsync();
        var before = await RunAsync(site, (exchange, _) => TradeAsync(exchange, ..500));
        File.Delete(site.FileOf("history.db"));

        var reports = await RunAsync(
            site,
            async (exchange, store) =>
            {
                await using var ann = await exchange.ConnectAsync(new() { Account = "ann", ReportsAfter = 0 });
                Assert.Equal(["B 1 B 1 1"], await SendAsync(await LogInAsync(exchange, "bob"), "B 1 B 1 1"));
                Assert.Contains("behind, and cannot be written", await ann.Session.StatusAsync());
                store.AroundChange = () => Task.CompletedTask;
                return await ann.ReadReportsAsync().NextAsync(before.OfType<Report>().Max(one => (int)one.Sequence));
            },
            prepare: store => store.AroundChange = () => throw new IOException("the disk is full"));

        Assert.Equal(before[..reports.Count], reports);
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task A_writer_that_has_been_replaced_changes_nothing(Engine engine)
    {
        var store = (await OpenAsync(await SiteAsync(engine))).Journal().History;
        var old = await Archive.OpenAsync(store, journal: null);
        await old.CommitAsync([], old.Head);
        var next = await Archive.OpenAsync(store, journal: null);
        await next.CommitAsync([], next.Head);
        StoredRow row = new(KeyPrefix.Of(Shelf.Orders, 1).Bytes, 1, new byte[1]);

        var refusal = await Assert.ThrowsAsync<IOException>(() => old.CommitAsync([row], old.Head));

        Assert.Equal("another host has written to it", refusal.Message);
        Assert.Empty(await RowsAsync(store, Shelf.Orders));
    }
}
