using ActorExchange.Actors;
using ActorExchange.Protocol;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.Fix;

/// <summary>Requests that follow an unanswered one for the same order.</summary>
public sealed class BackToBackTests : FixTest
{
    private const string Sell = "55=A 54=2 40=2", Place = $"35=D 11=a {Sell} 44=100 38=10";
    private const string Cancel = "35=F 11=z 41=a 55=A 54=2";

    private readonly Workbench bench = new();
    private HeldJournal journal = null!;
    private Exchange exchange = null!;
    private Gateway gateway = null!;
    private RawPeer peer = null!;
    private bool isHeld;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancel_reaches_the_exchange_before_its_order_is_answered_and_ahead_of_later_orders(bool restart)
    {
        await OpenAsync();

        await SendUnansweredAsync(restart, Place, Cancel, "35=D 11=x 55=A 54=1 40=2 44=100 38=3");

        await peer.ExpectAsync("11=a 150=0", "11=z 41=a 150=4 14=0", "11=x 150=0");
        await ExpectOpenAsync(3);
    }

    [Theory]
    [InlineData("40=2 44=100 38=10 111=2", "11=a 150=0", "11=z 150=4")]
    [InlineData("40=4 44=100 99=101 38=10", "11=a 150=0 636=N", "11=z 150=4")]
    [InlineData("40=2 44=50 38=10", "11=a 150=0", "11=a 150=F 14=3", "11=z 150=4 14=3")]
    [InlineData("40=1 38=10", "11=a 150=0", "11=a 150=F 14=3", "11=a 150=4", "35=9 11=z 102=0")]
    [InlineData("40=2 44=50 38=10 59=4", "11=a 150=0", "11=a 150=4", "35=9 11=z 102=0")]
    [InlineData("40=2 44=100 38=10 59=6 432=20000101", "11=a 150=0", "11=a 150=C", "35=9 11=z 102=0")]
    public async Task Each_kind_of_order_is_known_by_its_first_report_after_a_restart(
        string terms, params string[] answers)
    {
        await OpenAsync();
        var bob = await LogInAsync(exchange, "bob");
        await SendAsync(bob, "B 1 A 50 3");
        var id = await NextIdAsync();

        await SendUnansweredAsync(restart: true, $"35=D 11=a 55=A 54=2 {terms}", Cancel);

        await peer.ExpectAsync([.. answers.Select(answer => $"{answer} 37={id}")]);
        await ExpectOpenAsync();
    }

    [Fact]
    public async Task An_order_and_its_cancel_both_take_effect_while_the_gateway_is_down()
    {
        await OpenAsync();

        await StopUnansweredAsync(Place, Cancel, $"35=D 11=x {Sell} 44=100 38=3");

        Assert.Equal(3, Assert.Single(await (await LogInAsync(exchange, "CLIENT1")).GetOrdersAsync()).Open);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_cancel_of_a_rejected_order_is_too_late(bool restart)
    {
        await OpenAsync();

        await SendUnansweredAsync(restart, $"35=D 11=a {Sell} 44=100.5 38=10", Cancel);

        (await peer.ExpectAsync("11=a 150=8")).Says("is not a multiple of the tick");
        await peer.ExpectAsync("35=9 11=z 41=a 102=0 39=8");
        await ExpectOpenAsync();
    }

    [Theory]
    [InlineData(false, 4, "11=z 150=4 14=4 151=0")]
    [InlineData(true, 4, "11=z 150=4 14=4 151=0")]
    [InlineData(false, 10, "35=9 11=z 102=0 39=2")]
    [InlineData(true, 10, "35=9 11=z 102=0 39=2")]
    public async Task A_fill_between_an_order_and_its_cancel_is_reported_between(bool restart, int fill, string answer)
    {
        await OpenAsync();

        await SendUnansweredAsync(restart, Place, Buy(fill), Cancel);

        await peer.ExpectAsync("11=a 150=0", "11=x 150=0", "11=x 39=2", $"11=a 150=F 14={fill}", answer);
        await ExpectOpenAsync();
    }

    [Theory]
    [InlineData(false, Cancel, "11=z 150=4")]
    [InlineData(true, Cancel, "11=z 150=4")]
    [InlineData(false, "35=G 11=z 41=a 38=0", "11=z 150=5 39=4")]
    [InlineData(false, "35=q 11=z 530=7", "11=a 150=4")]
    public async Task A_cancel_behind_an_order_whose_id_is_taken_leaves_the_other_client_s_order_alone(
        bool restart, string cancel, string answer)
    {
        await OpenAsync();
        var taken = await TakeNextIdAsync();

        await SendUnansweredAsync(restart, Place, cancel);

        var id = (await peer.ExpectAsync("11=a 150=0"))[37];
        await peer.ExpectAsync($"{answer} 37={id}");
        var theirs = Assert.Single(await (await LogInAsync(exchange, "CLIENT1")).GetOrdersAsync());
        Assert.Equal((taken, 105, 10), (theirs.Id, theirs.Price, theirs.Open));
    }

    [Fact]
    public async Task A_replace_behind_an_order_whose_id_is_taken_leaves_the_other_client_s_order_alone()
    {
        await OpenAsync();
        await TakeNextIdAsync();

        await SendUnansweredAsync(restart: false, Place, Replace("b", "a", 101, 12));

        await peer.ExpectAsync("11=a 150=0", "11=b 150=5 38=12");
        await ExpectOpenAsync(10, 12);
    }

    [Fact]
    public async Task Replaces_follow_each_other_without_waiting_and_are_answered_once_after_a_restart()
    {
        await OpenAsync();
        await peer.AskAsync(Place, "150=0");

        await StopUnansweredAsync(Replace("b", "a", 101, 10), Replace("c", "b", 102, 12), Replace("d", "c", 101, 11));

        Assert.Equal([new(101, 11)], (await (await LogInAsync(exchange, "bob")).GetDepthAsync("A")).Asks);
        await LogOnAsync();
        await peer.ExpectAsync("11=b 41=a 44=101 38=10", "11=c 41=b 44=102 38=12", "11=d 41=c 44=101 38=11");
        await ExpectOpenAsync(11);
    }

    // With a first total of 6, the fill leaves just what that replace would have, so the second must not trust it.
    [Theory]
    [InlineData(false, 6)]
    [InlineData(false, 10)]
    [InlineData(false, 14)]
    [InlineData(true, 6)]
    [InlineData(true, 10)]
    [InlineData(true, 14)]
    public async Task A_fill_ahead_of_two_replaces_counts_towards_both_totals(bool restart, int first)
    {
        await OpenAsync();
        await peer.AskAsync(Place, "150=0");

        await SendUnansweredAsync(restart, Buy(4), Replace("b", "a", 101, first), Replace("c", "b", 102, 20));

        await peer.ExpectAsync("11=x 150=0", "11=x 39=2", "11=a 150=F 14=4");
        await peer.ExpectAsync($"11=b 150=5 38={first} 151={first - 4}", "11=c 41=b 150=5 38=20 151=16");
        await ExpectOpenAsync(16);
    }

    [Theory]
    [InlineData(false, "44=100.5 38=10", "44=102 38=11", "44=102 38=11", "tick")]
    [InlineData(true, "44=100.5 38=10", "44=102 38=11", "44=102 38=11", "tick")]
    [InlineData(false, "44=100.5 38=15", "44=102", "44=102 38=10", "tick")]
    [InlineData(true, "44=100.5 38=15", "44=102", "44=102 38=10", "tick")]
    [InlineData(false, "44=101 38=10.5", "44=102 38=11", "44=102 38=11", "lot")]
    [InlineData(false, "44=101 38=10.5", "38=11", "44=100 38=11", "lot")]
    public async Task A_replace_takes_nothing_from_a_rejected_one_ahead_of_it(
        bool restart, string first, string second, string result, string cause)
    {
        await OpenAsync();
        await peer.AskAsync(Place, "150=0");

        await SendUnansweredAsync(restart, $"35=G 11=b 41=a {first}", $"35=G 11=c 41=b {second}");

        (await peer.ExpectAsync("35=9 11=b 102=99")).Says($"multiple of the {cause}");
        await ExpectOpenAsync((await peer.ExpectAsync($"11=c 41=a 150=5 {result}")).Number(38));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancel_overtakes_a_replace_that_a_fill_has_outdated(bool restart)
    {
        await OpenAsync();
        await peer.AskAsync(Place, "150=0");

        await SendUnansweredAsync(restart, Buy(4), Replace("b", "a", 101, 20), "35=F 11=z 41=b 55=A 54=2");

        await peer.ExpectAsync("11=x 150=0", "11=x 39=2", "11=a 150=F 14=4");
        await peer.ExpectAsync("35=9 11=b 434=2", "11=z 41=a 150=4 38=10 14=4");
        await ExpectOpenAsync();
    }

    [Fact]
    public async Task Thousands_of_orders_are_each_answered_and_then_cancelled()
    {
        await OpenAsync();
        var orders = Enumerable.Range(0, 5000).ToArray();

        var sending = peer.SendAsync([.. orders.SelectMany(
            i => new[] { $"35=D 11=a{i} {Sell} 44=100 38=1", $"35=F 11=z{i} 41=a{i} 55=A 54=2" })]);

        await peer.ExpectAsync([.. orders.SelectMany(i => new[] { $"11=a{i} 150=0", $"11=z{i} 150=4" })]);
        await sending;
        await peer.AskAsync("35=H 11=a0 55=A 54=2", "150=I 11=z0 39=4");
        await ExpectOpenAsync();
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        if (!disposing)
            return;
        peer?.Dispose();
        bench.Dispose();
    }

    private static string Buy(int quantity) => $"35=D 11=x 55=A 54=1 40=1 38={quantity}";

    private static string Replace(string name, string of, int price, int total) =>
        $"35=G 11={name} 41={of} 44={price} 38={total}";

    private async Task OpenAsync()
    {
        journal = new HeldJournal((await OpenAsync(await SiteAsync())).Journal());
        exchange = await StartAsync(Parts() with { Journal = journal });
        await LogOnAsync();
    }

    private async Task LogOnAsync()
    {
        peer?.Dispose();
        gateway = await OpenFixAsync(exchange, dataPath: bench.PathOf("data"));
        peer = await ConnectRawAsync(gateway);
    }

    private async Task<ulong> NextIdAsync() =>
        (ulong)(await peer.AskAsync("35=D 11=1 55=B 54=1 40=1 38=1", "150=0", "150=4")).Number(37) - 1;

    /// <summary>Another client of the account sells under our next id, and the gateway has yet to hear of it.</summary>
    private async Task<ulong> TakeNextIdAsync()
    {
        var id = await NextIdAsync();
        var (same, written) = (await LogInAsync(exchange, "CLIENT1"), journal.Written);
        Hold();
        await same.PostAsync(new PlaceOrder(id, "A", Matching.Side.Sell, 105, 10));
        await Wait.UntilAsync(() => journal.Written > written);
        return id;
    }

    private void Hold()
    {
        if (!isHeld)
            journal.Hold();
        isHeld = true;
    }

    /// <summary>The exchange answers only when the gateway has taken all the requests, or has stopped.</summary>
    private async Task SendUnansweredAsync(bool restart, params string[] requests)
    {
        if (restart)
        {
            await StopUnansweredAsync(requests);
            await LogOnAsync();
            return;
        }
        await HoldAndSendAsync(requests);
        journal.Release();
    }

    private async Task StopUnansweredAsync(params string[] requests)
    {
        await HoldAndSendAsync(requests);
        var stopping = gateway.DisposeAsync();
        await peer.ExpectAsync("35=5");
        peer.Dispose();
        journal.Release();
        await stopping;
    }

    private async Task HoldAndSendAsync(string[] requests)
    {
        Hold();
        await peer.SendAsync([.. requests, "35=H 11=unknown 55=A 54=2"]);
        await peer.ExpectAsync("103=5");
    }

    /// <summary>Also shows that the gateway has no more to say.</summary>
    private async Task ExpectOpenAsync(params decimal[] quantities)
    {
        var orders = await (await LogInAsync(exchange, "CLIENT1")).GetOrdersAsync();
        Assert.Equal(quantities, orders.Select(order => order.Open).Order());
        await peer.AskAsync("35=H 11=unknown 55=A 54=2", "103=5");
    }
}
