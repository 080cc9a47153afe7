using ActorExchange.Actors;
using ActorExchange.Client;
using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Tests.Durability;

public sealed class GroupCommitTests : DurableTest
{
    [Fact]
    public async Task No_report_or_market_data_leaves_before_its_write_is_done()
    {
        var (exchange, journal) = await StartHeldAsync();
        var (trader, colleague) = (await LogInAsync(exchange, "ann"), await LogInAsync(exchange, "ann"));
        await using var market = (await LogInAsync(exchange, "bob")).WatchAsync("A").GetAsyncEnumerator();
        Assert.IsType<Depth>(await market.NextAsync());
        var before = journal.Written;

        journal.Hold();
        var (answer, news) = (SendAsync(trader, "B 1 A 100 5"), market.NextAsync());
        await Wait.UntilAsync(() => journal.Written > before);
        for (var look = 0; look < 200; look++)
            Assert.Empty(await colleague.GetReportsAsync(after: 0));
        Assert.False(answer.IsCompleted || news.IsCompleted);

        journal.Release();
        Assert.Equal(["B 1 A 100 5"], await answer);
        Assert.Equal(100, Assert.IsType<LevelChanged>(await news).Price);
        Assert.Single(await colleague.GetReportsAsync(after: 0));
    }

    [Fact]
    public async Task Whatever_arrives_during_a_write_goes_into_the_next_one()
    {
        var (exchange, journal) = await StartHeldAsync();
        var (inlet, before) = (exchange.OpenInlet(batches: 20), journal.Written);

        journal.Hold();
        for (var id = 1; id <= 20; id++)
        {
            var batch = await inlet.TakeAsync();
            batch.Add(Parse($"B {id} A 100 5"));
            inlet.Send(batch);
        }
        await Wait.UntilAsync(() => exchange.Parts.Gauges.CommandsInFlight == 20);
        journal.Release();
        await inlet.DrainAsync().Soon();

        Assert.Equal(before + 2, journal.Written);
        Assert.Equal(19, await journal.BatchesAsync(after: before + 1).CountAsync());
    }

    [Fact]
    public async Task Nothing_is_written_after_the_exchange_has_stopped()
    {
        var (exchange, journal) = await StartHeldAsync();
        var (inlet, before) = (exchange.OpenInlet(), journal.Written);
        journal.Delay = TimeSpan.FromMilliseconds(300);
        var batch = await inlet.TakeAsync();
        batch.Add(Parse("B 1 A 100 5"));
        inlet.Send(batch);
        await Wait.UntilAsync(() => exchange.Parts.Gauges.CommandsInFlight == 1 || journal.Written > before);

        await exchange.DisposeAsync();

        Assert.Equal(before + 1, journal.Written);
    }

    [Theory, On(Engine.Sqlite, false), On(Engine.Sqlite, true), On(Engine.Postgres, true)]
    public async Task A_command_that_was_written_but_never_answered_takes_effect_once(Engine engine, bool snapshot)
    {
        var (exchange, journal) = await StartHeldAsync(engine);
        var dialer = new MovingDialer { To = exchange };
        await using var client = await ExchangeClient.ConnectAsync(dialer, new(), CancellationToken.None);
        await SendAsync(client, "S 1 A 100 9");
        if (snapshot)
            await journal.SaveSnapshotAsync(await exchange.CaptureAsync());
        var before = journal.Written;

        journal.Hold();
        var written = SendAsync(client, "B 2 A 100 2");
        await Wait.UntilAsync(() => journal.Written > before);
        var unwritten = SendAsync(client, "B 3 A 100 3");
        dialer.To = null;
        var stopping = exchange.DisposeAsync();
        await exchange.Completion.Soon();
        journal.Release();
        await stopping;
        dialer.To = Own(await Exchange.StartAsync(Sys, Parts() with { Journal = journal }));

        Assert.Equal(["E 1 2 1 100 2"], await written);
        Assert.Equal(["E 1 3 2 100 3"], await unwritten);
        Assert.Equal([1, 2, 3], (await client.GetReportsAsync(after: 0)).Select(report => report.Sequence));
    }

    private async Task<(Exchange, HeldJournal)> StartHeldAsync(Engine engine = Engine.Sqlite)
    {
        var journal = new HeldJournal((await OpenAsync(await SiteAsync(engine))).Journal());
        return (await StartAsync(Parts() with { Journal = journal }), journal);
    }

    private sealed class MovingDialer : IDialer
    {
        public Exchange? To { get; set; }

        public string Name => "a host that restarts";

        public int Choices => 1;

        public Task<IConnection> DialAsync(Action<Packet> receive, CancellationToken cancellation) =>
            To?.Access.Dialer.DialAsync(receive, cancellation) ?? throw new IOException("it is down");
    }
}
