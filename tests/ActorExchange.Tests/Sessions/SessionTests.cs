using ActorExchange.Actors;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Tests.Sessions;

public sealed class SessionTests : ExchangeTest
{
    private volatile bool isCut;

    [Fact]
    public async Task With_packets_lost_both_ways_each_command_runs_once_and_each_report_arrives_once()
    {
        var commands = new OrderFlow(seed: 1, symbols: 4).Take(4000).Chunk(100).Select(chunk => string.Join(';', chunk))
            .ToList();
        var (random, lost) = (new Random(1), 0);
        var faulty = await ConnectAsync(await StartAsync(), new(), packet =>
        {
            lock (random)
                return packet.Message is ActorExchange.Protocol.Sessions.Commands or Reports && random.Next(12) == 0
                    && ++lost > 0;
        });
        var sound = await LogInAsync(await StartAsync(), "default");

        var expected = await SendAsync(sound, string.Join(';', commands));
        var answers = new List<string>();
        foreach (var chunk in commands)
            answers.AddRange(await SendAsync(faulty, chunk));
        await faulty.DisposeAsync();

        var stream = await faulty.ReadReportsAsync().ToListAsync();
        Assert.Equal(expected, answers);
        Assert.Equal(expected, Lines(stream));
        Assert.Equal(Enumerable.Range(1, stream.Count), stream.Select(report => (int)report.Sequence));
        Assert.InRange(lost, 5, int.MaxValue);
    }

    [Fact]
    public async Task A_client_catches_up_on_fills_made_while_it_was_away_and_its_watch_starts_again()
    {
        var exchange = await StartAsync();
        var (away, other) = (await ConnectAsync(exchange, new(), _ => isCut), await LogInAsync(exchange, "other"));
        await SendAsync(away, "S 1 A 5 10");
        await using var watch = away.WatchAsync("A").GetAsyncEnumerator();
        await watch.NextAsync();

        isCut = true;
        var unsent = SendAsync(away, "C 1");
        await SendAsync(other, "B 1 A 5 3;B 2 A 5 4;B 3 A 1 1");
        isCut = false;

        Assert.Equal(["X 1 A"], await unsent);
        Assert.Equal(
            ["S 1 A 5 10", "E 1 - 1 5 3", "E 1 - 2 5 4", "X 1 A"], Lines(await away.ReadReportsAsync().NextAsync(4)));
        while (await watch.NextAsync() is not Depth)
            Assert.IsNotType<HaltChanged>(watch.Current);
        Assert.Equal([new DepthLevel(1, 1)], ((Depth)watch.Current).Bids);
    }

    [Fact]
    public async Task A_new_session_gets_only_new_reports_unless_it_asks_for_earlier_ones()
    {
        var exchange = await StartAsync();
        var first = await LogInAsync(exchange, "default");
        await SendAsync(first, "B 1 A 1 1;B 2 A 1 1");
        var (fresh, earlier) =
            (await LogInAsync(exchange, "default"), Own(await exchange.ConnectAsync(new() { ReportsAfter = 1 })));

        Assert.Equal(["X 1 A"], await SendAsync(fresh, "C 1"));

        Assert.Equal(["X 1 A"], Lines(await fresh.ReadReportsAsync().NextAsync(1)));
        Assert.Equal(["B 2 A 1 1", "X 1 A"], Lines(await earlier.ReadReportsAsync().NextAsync(2)));
        Assert.Equal(["X 2 A"], await SendAsync(first, "C 2"));
    }

    [Fact]
    public async Task A_client_that_is_too_far_behind_is_told_so_plainly()
    {
        var exchange = await StartAsync("sessions.catch-up-reports = 100");
        await CancelUnknownOrdersAsync(await LogInAsync(exchange, "default"), 200_000);

        var error = await Assert.ThrowsAsync<ExchangeException>(
            () => exchange.ConnectAsync(new() { ReportsAfter = 0 }));

        Assert.Equal(ExchangeError.TooFarBehind, error.Error);
        Assert.Contains("report 1 is needed, but the oldest still kept is", error.Message);
        var recent = Own(await exchange.ConnectAsync(new() { ReportsAfter = 200_000 - 100 }));
        Assert.Equal(200_000, (await recent.ReadReportsAsync().NextAsync(100))[^1].Sequence);
    }

    [Fact]
    public async Task A_client_that_stops_reading_is_slowed_while_others_trade()
    {
        var exchange = await StartAsync();
        var (stuck, other) = (await LogInAsync(exchange, "stuck"), await LogInAsync(exchange, "other"));
        await SendAsync(stuck, "C 0");
        await using var reader = stuck.ReadReportsAsync().GetAsyncEnumerator();
        await reader.NextAsync();
        var posted = 0;
        var flood = Task.Run(async () =>
        {
            for (; posted < 300_000; Interlocked.Increment(ref posted))
                await stuck.PostAsync(new CancelOrder(1));
        });

        await Wait.UntilAsync(() => Volatile.Read(ref posted) > SessionLimits.UnacknowledgedReports);
        await CancelUnknownOrdersAsync(other, 300_000);
        Assert.InRange(Volatile.Read(ref posted), 0, 2 * SessionLimits.UnacknowledgedReports);

        while (reader.Current.Sequence < 300_001)
            Assert.True(await reader.MoveNextAsync());
        await flood.Soon();
    }

    [Fact]
    public async Task A_reader_that_falls_hopelessly_behind_is_dropped()
    {
        var exchange = await StartAsync("sessions.catch-up-reports = 100");
        var (stuck, busy) = (await LogInAsync(exchange, "shared"), await LogInAsync(exchange, "shared"));
        stuck.Session.BeginReading();

        await CancelUnknownOrdersAsync(busy, 300_000);

        await stuck.Session.Ended.Soon();
        var error = await Assert.ThrowsAsync<ExchangeException>(() => stuck.SubmitAsync(new CancelOrder(1)));
        Assert.Equal(ExchangeError.TooFarBehind, error.Error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Cancel_on_disconnect_removes_that_sessions_orders_only(bool fallsSilent)
    {
        var exchange = await StartAsync("sessions.timeout = 3s");
        var lasting = await LogInAsync(exchange, "default");
        var fleeting = await ConnectAsync(exchange, new() { CancelOnDisconnect = true }, _ => isCut);
        await SendAsync(lasting, "B 1 A 1 1");
        await SendAsync(fleeting, "B 2 A 1 2;B 3 B MKT 3 stop=9");

        isCut = fallsSilent;
        if (!fallsSilent)
            await fleeting.DisposeAsync();

        Assert.Equal(
            ["K 2 2 disconnect", "K 3 3 disconnect"], Lines(await lasting.ReadReportsAsync().NextAsync(5))[3..]);
        Assert.Equal([1UL], (await lasting.GetOrdersAsync()).Select(order => order.Id));
        isCut = false;
    }

    [Fact]
    public async Task A_session_that_has_expired_cannot_be_resumed()
    {
        var exchange = await StartAsync("sessions { timeout = 1s, expiry = 1s }");
        var client = await ConnectAsync(exchange, new(), _ => isCut);
        var open = (await exchange.CaptureAsync()).State.Length;

        isCut = true;
        await Wait.UntilAsync(() => exchange.CaptureAsync().Result.State.Length < open);
        isCut = false;

        var error = await Assert.ThrowsAsync<ExchangeException>(() => SendAsync(client, "B 1 A 1 1"));
        Assert.Equal(ExchangeError.SessionLost, error.Error);
    }

    [Theory]
    [InlineData("limits.sessions = 1", "a", "limit of 1 sessions")]
    [InlineData("limits.accounts = 1", "b", "limit of 1 accounts")]
    public async Task A_login_past_a_limit_is_refused(string limit, string account, string cause)
    {
        var exchange = await StartAsync(limit);
        await LogInAsync(exchange, "a");

        var error = await Assert.ThrowsAsync<ExchangeException>(() => LogInAsync(exchange, account));

        Assert.Equal(ExchangeError.LimitReached, error.Error);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public async Task Reports_name_their_account_symbol_and_reason()
    {
        var exchange = await StartAsync();
        var (maker, taker) = (await LogInAsync(exchange, "maker"), await LogInAsync(exchange, "taker"));
        await SendAsync(maker, "S 1 A 5 10");
        var taken = Assert.Single(await taker.SubmitAsync(new PlaceOrder(2, "A", Side.Buy, 6, 4)));
        var made = (await maker.ReadReportsAsync().NextAsync(2))[1];

        var trade = new Report
        {
            Kind =
            ReportKind.Traded,
            Account = "",
            Symbol = "A",
            Price = 5,
            Quantity = 4,
            ExecutionId = 1,
            Time = made.Time
        };
        Assert.Equal(
            trade with { Account = "taker", Sequence = 1, OrderId = 2, IncomingId = 2, Side = Side.Buy }, taken);
        Assert.Equal(trade with
        {
            Account =
            "maker",
            Sequence = 2,
            OrderId = 1,
            RestingId = 1,
            Side = Side.Sell,
            Open = 6
        }, made);
        Assert.Equal(Reason.UnknownOrder, Assert.Single(await taker.SubmitAsync(new CancelOrder(1))).Reason);
        Assert.Equal(Reason.Quantity, Assert.Single(await maker.SubmitAsync(new ModifyOrder(1, 5, 0))).Reason);
        Assert.Equal([ReportKind.Cancelled, ReportKind.AllCancelled], (await maker.SubmitAsync(new CancelAllOrders()))
            .Select(report => report.Kind));
    }

    private static async Task CancelUnknownOrdersAsync(ExchangeClient client, int count)
    {
        for (var i = 0; i < count; i++)
            await client.PostAsync(new CancelOrder(1));
        await client.FlushAsync().Soon();
    }

    private async Task<ExchangeClient> ConnectAsync(
        Exchange exchange, ExchangeClientOptions options, Func<Packet, bool> isLost) =>
        Own(await ExchangeClient.ConnectAsync(new FaultyDialer(exchange.Access.Dialer, isLost), options, default));
}
