using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;
using static ActorExchange.Protocol.ExchangeError;

namespace ActorExchange.Tests.Operating;

public sealed class KeyTests : OperatorTest
{
    [Fact]
    public async Task Over_the_network_a_new_account_trades_at_once()
    {
        var address = Listen(await StartAsync(Accounts + Funds.Venue.Settings));
        var boss = Own(await ExchangeClient.ConnectAsync(address, new() { Account = "boss", Key = BossKey }));

        var key = await boss.Operator.AddAccountAsync("Łukasz");
        await boss.Operator.AddAccountAsync("deputy", isOperator: true);

        var added = Own(await ExchangeClient.ConnectAsync(address, new() { Account = "Łukasz", Key = key }));
        Assert.Equal(["DEPOSIT 1 A"], await SendAsync(boss, "DEPOSIT 1 Łukasz USD 9"));
        Assert.Equal(["B 1 G 9 1", "HALT G R not-operator"], await SendAsync(added, "B 1 G 9 1;HALT G"));
        Assert.Equal(
            [("alice", false), ("boss", true), ("deputy", true), ("Łukasz", false)],
            (await boss.Operator.GetAccountsAsync()).Select(account => (account.Name, account.IsOperator)));
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_key_that_is_replaced_or_revoked_ends_its_sessions_and_leaves_the_orders(bool isRevoked)
    {
        var exchange = await StartAsync(Accounts);
        var (boss, alice) =
            (await LogInAsync(exchange, "boss", BossKey), await LogInAsync(exchange, "alice", AliceKey));
        var ask = new CommandRequest("alice", new CancelOrder(9)) { Key = AliceKey };
        Assert.IsType<Answer>(await exchange.Actor.Ask(ask).Soon());
        await SendAsync(alice, "B 1 A 5 5");

        await (isRevoked ? boss.Operator.RevokeKeyAsync("alice") : boss.Operator.ReplaceKeyAsync("alice"));

        await alice.Session.Ended.Soon();
        Assert.Equal(AccountDirectory.KeyGone, await RefusedAsync(LoginRefused, () => SendAsync(alice, "C 1")));
        await RefusedAsync(LoginRefused, () => LogInAsync(exchange, "alice", AliceKey));
        await RefusedAsync(LoginRefused, () => LogInAsync(exchange, "alice", ""));
        Assert.Equal(LoginRefused, Assert.IsType<Refusal>(await exchange.Actor.Ask(ask).Soon()).Error);
        Assert.Equal(!isRevoked, (await boss.Operator.GetAccountsAsync())[0].HasKey);
        var back = await LogInAsync(exchange, "alice", await boss.Operator.ReplaceKeyAsync("alice"));
        Assert.Equal(["X 1 A"], await SendAsync(back, "C 1"));
    }

    [Fact]
    public async Task A_gateway_that_checked_the_key_just_before_it_was_revoked_gets_no_session()
    {
        var exchange = await StartAsync(Accounts);
        var checkedEarlier = exchange.Access.Accounts.FindByKey(AliceKey)!;

        await (await LogInAsync(exchange, "boss", BossKey)).Operator.RevokeKeyAsync("alice");

        await RefusedAsync(LoginRefused, () => exchange.Access.ConnectAsync(checkedEarlier));
    }

    [Fact]
    public async Task An_operator_may_replace_their_own_key_but_not_lock_themselves_out()
    {
        var exchange = await StartAsync(Accounts);
        var boss = (await LogInAsync(exchange, "boss", BossKey)).Operator;

        await RefusedAsync(ConflictingChange, () => boss.RevokeKeyAsync("boss"));
        await RefusedAsync(ConflictingChange, () => boss.SuspendAsync("boss"));
        var again = await LogInAsync(exchange, "boss", await boss.ReplaceKeyAsync("boss"));

        Assert.Equal(["HALT A A"], await SendAsync(again, "HALT A"));
    }

    [Fact]
    public async Task Neither_a_trader_nor_a_suspended_operator_changes_anything()
    {
        var exchange = await StartAsync(Accounts + Funds.Venue.Settings);
        var boss = await LogInAsync(exchange, "boss", BossKey);
        var deputy = await LogInAsync(exchange, "deputy", await boss.Operator.AddAccountAsync("deputy", true));
        await using var watch = deputy.WatchBalancesAsync("fees").GetAsyncEnumerator();
        await watch.NextAsync();
        await boss.Operator.SuspendAsync("deputy");
        var version = exchange.Venue.Amendments.Version;

        foreach (var client in (ExchangeClient[])[await LogInAsync(exchange, "alice", AliceKey), deputy])
        {
            foreach (var kind in Enum.GetValues<ChangeKind>())
                await RefusedAsync(NotOperator, () => client.Operator.ChangeAsync(kind, "alice", [], default));
            await RefusedAsync(NotOperator, () => client.Operator.GetAccountsAsync());
            Assert.Equal(["DEPOSIT 1 R not-operator"], await SendAsync(client, "DEPOSIT 1 alice USD 1"));
        }

        await RefusedAsync(NotOperator, () => watch.NextAsync());
        Assert.Equal(version, exchange.Venue.Amendments.Version);
    }

    [Fact]
    public async Task A_change_whose_answer_was_lost_can_be_sent_again()
    {
        var exchange = await StartAsync(Accounts);
        var venue = (await LogInAsync(exchange, "boss", BossKey)).Operator;
        var values = Change.ValuesOf(("key-hash", Keys.Hash("k")));

        await venue.ChangeAsync(ChangeKind.AddAccount, "bob", values, default);
        await venue.ChangeAsync(ChangeKind.AddAccount, "bob", values, default);

        Assert.Equal(1, exchange.Venue.Amendments.Version);
        Assert.Equal(new Identity("bob", Role.Trader, Keys.Hash("k")), exchange.Access.Accounts.FindByKey("k"));
        Assert.Contains("already exists", await RefusedAsync(ConflictingChange, () => venue.AddAccountAsync("bob")));
        await RefusedAsync(ConflictingChange, () => venue.ChangeAsync(ChangeKind.AddAccount, "cy", values, default));
    }

    [Fact]
    public async Task What_cannot_be_done_to_an_account_says_why()
    {
        var exchange = await StartAsync(Accounts + "limits.accounts = 3");
        var venue = (await LogInAsync(exchange, "boss", BossKey)).Operator;
        var (sandbox, _) = await OpenSandboxAsync(Parts());
        await venue.AddAccountAsync("third");

        Assert.Contains("limit of 3", await RefusedAsync(ConflictingChange, () => venue.AddAccountAsync("fourth")));
        Assert.Contains("no account 'bob'", await RefusedAsync(ConflictingChange, () => venue.SuspendAsync("bob")));
        Assert.Contains("no spaces", await RefusedAsync(InvalidChange, () => venue.AddAccountAsync("a b")));
        Assert.Contains("256", await RefusedAsync(InvalidChange, () => venue.SuspendAsync(new string('a', 200_000))));
        Assert.Contains("sandbox", await RefusedAsync(ConflictingChange, () => sandbox.AddAccountAsync("bob")));
    }

    [Fact]
    public async Task A_list_of_accounts_may_be_longer_than_a_message()
    {
        var venue = Own(await ExchangeClient.ConnectAsync(Listen(await StartAsync()))).Operator;
        var names = Enumerable.Range(1000, 900).Select(number => $"{number}{new string('界', 60)}").ToList();

        await Task.WhenAll(names.Select(name => venue.SuspendAsync(name))).Soon();

        Assert.Equal(names, (await venue.GetAccountsAsync()).Where(one => one.IsSuspended).Select(one => one.Name));
    }
}
