using ActorExchange.Actors;
using ActorExchange.Actors.Durability;
using ActorExchange.Persistence;
using ActorExchange.Tests.Durability;
using ActorExchange.Tests.History;
using Microsoft.Extensions.Time.Testing;

namespace ActorExchange.Tests.Clustering;

public sealed class StandbyTests : DurableTest
{
    [Fact]
    public async Task A_standby_takes_over_with_the_state_and_the_history_of_a_recovery()
    {
        var site = await SiteAsync();
        var store = await OpenAsync(site);
        var first = await StartAsync(Parts() with { Journal = store.Journal() });
        var (ann, standby) = (await LogInAsync(first, "ann"), await FollowAsync(store));
        foreach (var lines in new OrderFlow(seed: 7, symbols: 4).Take(3000).Chunk(500))
        {
            await standby.CatchUpAsync();
            await SendAsync(ann, string.Join(';', lines));
        }
        var history = await WholeHistory.OfAsync(ann, symbols: 4);
        await ann.DisposeAsync();
        await first.DisposeAsync();

        var second = await standby.TakeOverAsync();

        var full = await Exchange.StartAsync(
            Sys, Parts() with { Journal = new WithoutSnapshots(store.Journal()), IsReadOnly = true });
        Assert.Equal((await Own(full).CaptureAsync()).State, (await second.CaptureAsync()).State);
        Assert.Equal(history, await WholeHistory.OfAsync(await LogInAsync(second, "ann"), symbols: 4));
    }

    [Fact]
    public async Task What_the_old_writer_gets_in_before_the_fence_counts_and_it_writes_no_more()
    {
        var store = await OpenAsync(await SiteAsync());
        var first = await StartAsync(Parts() with { Journal = store.Journal() });
        var ann = await LogInAsync(first, "ann");
        var (late, id) = (new HeldJournal(store.Journal()), 0);
        late.BeforeWrite = () => ++id <= 3 ? SendAsync(ann, $"B {id} A 5 1") : Task.CompletedTask;
        var standby = Own(await Standby.StartAsync(Sys, Parts() with { Journal = late }));

        var second = await standby.TakeOverAsync();

        _ = ann.Session.SubmitAsync(Parse("B 4 A 5 1"));
        Assert.Contains("position is taken", (await Assert.ThrowsAsync<StoreException>(first.Completion.Soon)).Message);
        Assert.Equal(["X 1 A", "X 2 A", "X 3 A"], await SendAsync(await LogInAsync(second, "ann"), "C *"));
    }

    [Fact]
    public async Task A_standby_writes_nothing_and_lets_no_order_expire()
    {
        var store = await OpenAsync(await SiteAsync());
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using (var first =
            await Exchange.StartAsync(Sys, Parts() with { Journal = store.Journal(), Clock = clock }))
        await using (var ann = await first.ConnectAsync(new() { Account = "ann" }))
            await SendAsync(ann, $"B 1 A 5 1 until={clock.GetUtcNow().AddSeconds(5).UtcDateTime:O}");
        var journal = new HeldJournal(store.Journal());
        var parts = Parts() with { Journal = journal, Clock = clock };
        var standby = Own(await Standby.StartAsync(Sys, parts));

        await standby.CatchUpAsync();
        clock.Advance(TimeSpan.FromMinutes(2));
        await standby.CatchUpAsync();

        Assert.Equal((0, 1), (journal.Written, parts.Gauges.OpenOrders));
        Assert.Empty(await (await LogInAsync(await standby.TakeOverAsync(), "ann")).GetOrdersAsync());
    }

    private async Task<Standby> FollowAsync(Store store) =>
        Own(await Standby.StartAsync(Sys, Parts() with { Journal = store.Journal() }));
}
