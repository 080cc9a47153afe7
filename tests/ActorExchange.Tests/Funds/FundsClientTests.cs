using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Tests.Http;
using Akka.Actor;

namespace ActorExchange.Tests.Funds;

public sealed class FundsClientTests : ExchangeTest
{
    private static readonly string Guarded = Venue.Settings + HttpTest.Accounts;

    [Fact]
    public async Task Over_the_network_only_an_operator_moves_money_or_reads_anothers_balance()
    {
        var address = Listen(await StartAsync(Guarded));
        async Task<ExchangeClient> ConnectAsync(string account, string key) =>
            Own(await ExchangeClient.ConnectAsync(address, new() { Account = account, Key = key }));
        var alice = await ConnectAsync("alice", HttpTest.AliceKey);
        var boss = await ConnectAsync("boss", HttpTest.BossKey);
        await using var watch = alice.WatchBalancesAsync().GetAsyncEnumerator();
        Assert.Empty(await watch.NextAsync());

        Assert.Equal(
            ["DEPOSIT 1 R not-operator", "WITHDRAW 1 R not-operator", "CREDIT alice R not-operator"],
            await SendAsync(alice, "DEPOSIT 1 alice USD 5;WITHDRAW 1 boss USD 5;CREDIT alice USD 5"));
        Assert.Equal(
            ["DEPOSIT 1 R account", "DEPOSIT 1 A"],
            await SendAsync(boss, "DEPOSIT 1 alcie USD 7;DEPOSIT 1 alice USD 7"));

        Assert.Equal([new("USD", 7, 0, 0)], await watch.NextAsync());
        Assert.Equal([new("USD", 7, 0, 0)], await boss.GetBalancesAsync("alice"));
        Func<Task>[] reads =
            [() => alice.GetBalancesAsync("boss"), () => alice.WatchBalancesAsync("fees").NextAsync(1)];
        foreach (var read in reads)
            Assert.Equal(ExchangeError.NotOperator, (await Assert.ThrowsAsync<ExchangeException>(read)).Error);
        Assert.Equal(
            "it needs 8, but 7 is available, credit included",
            (await alice.SubmitAsync(new PlaceOrder(1, "G", Matching.Side.Buy, 8, 1)))[0].Explanation);
    }

    [Fact]
    public async Task Ask_moves_money_and_reads_balances_under_the_same_rules()
    {
        var (door, serializer) = ((await StartAsync(Guarded)).Actor, new ExchangeSerializer((ExtendedActorSystem)Sys));
        object Sent(object message) => serializer.FromBinary(serializer.ToBinary(message), typeof(object));
        async Task<object> AskAsync(Request request) => Sent(await door.Ask(Sent(request)).Soon());
        var deposit = new Deposit(1, "alice", "USD", 7.5m);

        var refused = (Answer)await AskAsync(new CommandRequest("alice", deposit) { Key = HttpTest.AliceKey });
        var made = (Answer)await AskAsync(new CommandRequest("boss", deposit) { Key = HttpTest.BossKey });
        var own = (Balances)await AskAsync(new BalancesRequest("alice") { Key = HttpTest.AliceKey });
        var others = (Refusal)await AskAsync(new BalancesRequest("alice") { Key = HttpTest.AliceKey, Holder = "boss" });

        Assert.Equal(["DEPOSIT 1 R not-operator"], Lines(refused.Reports));
        Assert.True(made.Reports is [{ Kind: ReportKind.Deposited, Holder: "alice", Asset: "USD", Quantity: 7.5m }]);
        Assert.Equal([new("USD", 7.5m, 0, 0)], own.All);
        Assert.Equal(ExchangeError.NotOperator, others.Error);
    }

    [Fact]
    public async Task An_opening_balance_is_paid_once_and_before_the_first_order()
    {
        var exchange = await StartAsync(Venue.Settings + "assets.USD.opening-balance = 10");

        var logins = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => exchange.ConnectAsync(new() { Account = "a" })));
        Array.ForEach(logins, client => Own(client));

        Assert.Equal(["B 1 G 10 1", "R 2 funds"], await SendAsync(logins[0], "B 1 G 10 1;B 2 G 1 1"));
        Assert.Equal([new("USD", 0, 10, 0)], await (await LogInAsync(exchange, "a")).GetBalancesAsync());
    }

    [Fact]
    public async Task A_run_of_transfers_with_the_longest_names_crosses_the_network()
    {
        var (holder, asset) = (new string('界', 64), new string('A', 16));
        var boss = Own(await ExchangeClient.ConnectAsync(Listen(await StartAsync($"assets.{asset}.decimals = 2"))));

        var answers = await Task.WhenAll(Enumerable.Range(0, 3000)
            .Select(at => boss.SubmitAsync(new Deposit(ulong.MaxValue - (ulong)at, holder, asset, 1e12m)))).Soon();

        Assert.All(answers, answer => Assert.Equal((ReportKind.Deposited, holder), (answer[0].Kind, answer[0].Holder)));
        Assert.Equal([new(asset, 3e15m, 0, 0)], await boss.GetBalancesAsync(holder));
    }
}
