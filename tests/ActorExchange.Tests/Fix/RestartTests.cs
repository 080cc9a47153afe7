using ActorExchange.Persistence;
using ActorExchange.Protocol;
using ActorExchange.Tests.Durability;
using Microsoft.Data.Sqlite;

namespace ActorExchange.Tests.Fix;

public sealed class RestartTests : FixTest
{
    private const string Sell = "55=A 54=2 40=2";

    private static readonly string Fixture =
        Path.Combine(Workbench.Root, "tests", "ActorExchange.Tests", "Fix", "Fixtures", "format-1");

    private readonly Workbench bench = new();

    private string Data => bench.PathOf("data");

    private string FileOfClient1 => Path.Combine(Data, "fix", "CLIENT1.db");

    [Fact]
    public async Task Chains_totals_and_resends_survive_a_restart_and_fills_in_between_are_reported()
    {
        var exchange = await StartAsync();
        var (gateway, bob) = (await OpenFixAsync(exchange, dataPath: Data), await LogInAsync(exchange, "bob"));
        var fix = await LogOnAsync(gateway);
        fix.Send($"35=D 11=a {Sell} 44=100 38=10", $"35=G 11=b 41=a {Sell} 44=101 38=12");
        var (placed, replaced) = (await fix.ExpectAsync("150=0"), await fix.ExpectAsync("150=5"));
        await fix.AskAsync("35=V 262=m 263=0 264=0 267=1 269=1 146=1 55=A", "35=W");

        await gateway.DisposeAsync();
        await Wait.UntilAsync(() => fix.LogoutText == "the exchange is stopping");
        await fix.DisconnectAsync();
        await SendAsync(bob, "B 1 A 101 5");
        fix.ForgetWhatWasReceived();
        await fix.LogOnAsync((await OpenFixAsync(exchange, dataPath: Data)).Address);

        await fix.ExpectAsync($"17={placed[17]} 43=Y", $"17={replaced[17]} 43=Y", "11=b 150=F 14=5 151=7");
        await fix.AskAsync($"35=D 11=a {Sell} 44=100 38=10", "150=8 103=6");
        await fix.AskAsync("35=F 11=c 41=b 55=A 54=2", "150=4 41=b 14=5 6=101");
    }

    [Fact]
    public async Task Fills_that_came_while_the_counterparty_was_away_survive_a_reset_of_the_sequence_numbers()
    {
        var exchange = await StartAsync();
        var gateway = await OpenFixAsync(exchange, dataPath: Data);
        var fix = await LogOnAsync(gateway);
        await fix.AskAsync($"35=D 11=a {Sell} 44=100 38=600", "150=0");
        await gateway.DisposeAsync();
        var buys = Enumerable.Range(1, 600).Select(i => $"B {i} A 100 1");
        await SendAsync(await LogInAsync(exchange, "bob"), string.Join(';', buys));

        await fix.LogOnAsync((await OpenFixAsync(exchange, dataPath: Data)).Address, "ResetOnLogon=Y");

        await fix.ExpectAsync([.. Enumerable.Range(1, 600).Select(i => $"150=F 14={i} 34={i + 1}")]);
    }

    [Fact]
    public async Task Requests_that_the_exchange_ran_but_never_answered_take_effect_once()
    {
        var journal = new HeldJournal((await OpenAsync(await SiteAsync())).Journal());
        var exchange = await StartAsync(Parts() with { Journal = journal });
        var (gateway, same) = (await OpenFixAsync(exchange, dataPath: Data), await LogInAsync(exchange, "CLIENT1"));
        var fix = await LogOnAsync(gateway);
        await fix.AskAsync($"35=D 11=a {Sell} 44=100 38=10", "150=0");

        journal.Hold();
        fix.Send($"35=G 11=b 41=a {Sell} 44=100 38=15", $"35=D 11=n {Sell} 44=200 38=1", "35=F 11=c 41=n 55=A 54=2");
        await fix.AskAsync("35=H 11=n 55=A 54=2", "39=A");
        await StopUnansweredAsync(fix, gateway, journal);

        // This leaves as much open as the replace expected, so sending that again would add 5 more.
        await SendAsync(same, "B 1 A 100 5");
        await fix.LogOnAsync((await OpenFixAsync(exchange, dataPath: Data)).Address);

        await fix.ExpectAsync("11=b 150=5 38=15", "11=n 150=0", "11=c 150=4", "11=b 150=F 151=10");
        Assert.Equal(10, Assert.Single(await same.GetOrdersAsync()).Open);
    }

    [Theory]
    [InlineData(70, 70)]
    [InlineData(80, 90)]
    public async Task A_replace_that_ends_its_order_is_answered_once_after_a_restart(int quantity, int filled)
    {
        var journal = new HeldJournal((await OpenAsync(await SiteAsync())).Journal());
        var exchange = await StartAsync(Parts() with { Journal = journal });
        var (gateway, bob) = (await OpenFixAsync(exchange, dataPath: Data), await LogInAsync(exchange, "bob"));
        var fix = await LogOnAsync(gateway);
        await fix.AskAsync($"35=D 11=a {Sell} 44=100 38=100", "150=0");
        await SendAsync(bob, "B 1 A 100 70");
        await fix.ExpectAsync("14=70");

        // In the first case the exchange runs the cancel. In the second it refuses a modify that a fill has outdated.
        var written = journal.Written;
        journal.Hold();
        await bob.PostAsync(new PlaceOrder(2, "A", Matching.Side.Buy, filled > 70 ? 100 : 1, 20));
        await Wait.UntilAsync(() => journal.Written > written);
        await StopUnansweredAsync(fix, gateway, journal, $"35=G 50=ann 11=b 41=a 38={quantity}");
        await fix.LogOnAsync((await OpenFixAsync(exchange, dataPath: Data)).Address);

        if (filled > 70)
            await fix.ExpectAsync($"11=a 150=F 14={filled}");
        await fix.ExpectAsync($"11=b 41=a 150=5 39=2 38={filled} 14={filled} 151=0 57=ann");
        await fix.AskAsync("35=H 11=b 55=A 54=2", "150=I 39=2");
        Assert.Empty((await bob.GetDepthAsync("A")).Asks);
    }

    [Fact]
    public async Task A_mass_cancel_short_sales_and_routes_survive_a_restart()
    {
        var journal = new HeldJournal((await OpenAsync(await SiteAsync())).Journal());
        var exchange = await StartAsync(Parts() with { Journal = journal });
        var gateway = await OpenFixAsync(exchange, dataPath: Data);
        var fix = await LogOnAsync(gateway);
        await fix.AskAsync("35=D 50=ann 11=a 55=A 54=5 40=2 44=100 38=1", "150=0");
        await fix.AskAsync($"35=D 11=b {Sell} 44=100 38=1", "150=0");

        journal.Hold();
        await StopUnansweredAsync(fix, gateway, journal, "35=q 50=risk 11=all 530=7");
        await fix.LogOnAsync((await OpenFixAsync(exchange, dataPath: Data)).Address);

        await fix.ExpectAsync("11=a 150=4 54=5 57=ann", "11=b 150=4 57=", "35=r 11=all 531=7 533=2 57=risk");
    }

    [Fact]
    public async Task The_daily_reset_happens_once_whether_or_not_the_host_ran_at_its_time()
    {
        var (exchange, daily) = (await StartAsync(), "daily-reset = \"03:00\"");
        Clock.Advance(DateTime.UtcNow.Date.AddHours(36) - DateTime.UtcNow);

        foreach (var (hours, sent, answer) in new[] { (0, 1, "34=1"), (1, 3, "34=3"), (24, 1, "34=1") })
        {
            Clock.Advance(TimeSpan.FromHours(hours));
            await using var gateway = await OpenFixAsync(exchange, daily, Data);
            using var peer = new RawPeer(gateway.Address) { NextNumber = sent };
            await peer.AskAsync("35=A 98=0 108=30", $"35=A {answer}");
            await peer.LogOutAsync();
        }
    }

    /// <summary>Every later version must open this data, so the fixture is never made again.</summary>
    [Fact]
    public async Task Format_1_opens_with_its_resends_unsent_reports_chains_and_unanswered_order()
    {
        CopyFixture();
        var (host, address) = await bench.ServeFixAsync("--data", Data);
        using var peer = new RawPeer(address) { NextNumber = 7 };

        await peer.SendAsync("35=A 98=0 108=30");
        await peer.ExpectAsync("35=A", "11=b 150=F 14=6 151=6 6=100.5", "11=pending 150=0 111=2");
        await peer.SendAsync(
            "35=2 7=2 16=2", "35=F 11=x 41=a 55=A 54=2", "35=H 11=gone 55=A 54=2", "35=F 11=y 41=b 55=A 54=2");
        await peer.ExpectAsync("34=2 43=Y 11=a 150=0", "35=9 41=b", "150=I 39=4", "150=4 11=y 38=12 14=6 6=100.5");

        // What format 2 added works on the migrated file, and it opens again.
        await peer.AskAsync("35=q 11=all 530=7", "11=pending 150=4", "35=r 533=1");
        await peer.LogOutAsync();
        host.Kill();
        using var again = new RawPeer((await bench.ServeFixAsync("--data", Data)).Address)
        {
            NextNumber = peer.NextNumber,
        };
        await again.AskAsync("35=A 98=0 108=30", "35=A");
        await again.AskAsync("35=H 11=pending 55=A 54=2", "150=I 39=4");
    }

    [Theory]
    [InlineData("PRAGMA user_version = 3", "has format 3")]
    [InlineData("UPDATE orders SET data = CAST(replace(data, '12', '13') AS BLOB)", "does not match its checksum")]
    [InlineData("DROP TABLE names", "is damaged")]
    [InlineData("truncate", "is damaged")]
    [InlineData("empty", "is damaged")]
    [InlineData("other account", "for account 'CLIENT1', not")]
    [InlineData("other journal", "does not match the journal")]
    public async Task A_file_that_cannot_be_trusted_is_refused_by_name(string harm, string cause)
    {
        CopyFixture();
        if (harm is "truncate" or "empty")
        {
            File.WriteAllBytes(FileOfClient1, File.ReadAllBytes(FileOfClient1)[..(harm == "empty" ? 0 : 9000)]);
        }
        else if (char.IsUpper(harm[0]))
        {
            using var database = new SqliteConnection($"Data Source={FileOfClient1};Pooling=False");
            database.Open();
            using var command = new SqliteCommand(harm, database);
            command.ExecuteNonQuery();
        }
        var (exchange, before) = (await StartAsync(), File.ReadAllBytes(FileOfClient1));

        var refusal = await Assert.ThrowsAsync<StoreException>(
            () => OpenFixAsync(exchange, harm == "other account" ? "sessions.CLIENT1.account = ann" : "", Data));

        Assert.StartsWith(FileOfClient1, refusal.Message);
        Assert.Contains(cause, refusal.Message);
        Assert.Equal(before, File.ReadAllBytes(FileOfClient1));
    }

    [Fact]
    public async Task A_session_s_file_has_one_user_at_a_time()
    {
        var exchange = await StartAsync();
        await OpenFixAsync(exchange, dataPath: Data);

        var refusal = await Assert.ThrowsAsync<StoreException>(() => OpenFixAsync(exchange, dataPath: Data));

        Assert.Equal($"{FileOfClient1}: is in use by another host", refusal.Message);
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        if (disposing)
            bench.Dispose();
    }

    /// <summary>Stops the gateway once it has taken the requests, and only then lets the exchange answer.</summary>
    private static async Task StopUnansweredAsync(
        Initiator fix, Gateway gateway, HeldJournal journal, params string[] requests)
    {
        fix.Send(requests);
        await fix.AskAsync("35=H 11=unknown 55=A 54=2", "103=5");
        var stopping = gateway.DisposeAsync();
        await Wait.UntilAsync(() => fix.LogoutText is not null);
        journal.Release();
        await stopping;
    }

    private void CopyFixture()
    {
        Directory.CreateDirectory(Path.Combine(Data, "fix"));
        foreach (var file in new[] { "journal.db", Path.Combine("fix", "CLIENT1.db") })
            File.Copy(Path.Combine(Fixture, file), Path.Combine(Data, file));
    }
}
