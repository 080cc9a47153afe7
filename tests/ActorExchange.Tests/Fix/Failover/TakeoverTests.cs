using System.Globalization;
using System.Text;
using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Gateways.Fix.Failover;
using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Gateways.Fix.Storage.Shared;
using ActorExchange.Gateways.Fix.Transport;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Sessions;
using ActorExchange.Tests.Durability;
using ActorExchange.Tests.Releases;
using Akka.Actor;
using SentCommands = ActorExchange.Protocol.Sessions.Commands;

namespace ActorExchange.Tests.Fix;

/// <summary>A session moves between nodes that are both alive.</summary>
public sealed class TakeoverTests : SharedFixTest
{
    [PostgresFact]
    public async Task A_Logon_takes_the_session_with_all_that_it_has_and_the_next_takes_it_back()
    {
        await SetUpAsync();
        var (one, other) = (await OpenNodeAsync(), await OpenNodeAsync());
        using var first = await ConnectRawAsync(one);
        var placed = await first.AskAsync($"35=D 11=a\0é {Sell} 44=100 38=10", "34=2 150=0");
        var replaced = await first.AskAsync("35=G 11=b 41=a\0é 44=101", "34=3 150=5");

        using var second = await first.MoveToAsync(other.Address, answer: 4);

        await first.ExpectHangUpAsync();
        await second.AskAsync("35=2 7=2 16=3", $"34=2 43=Y 17={placed[17]}", $"34=3 43=Y 17={replaced[17]}");
        await second.AskAsync($"35=D 11=b {Sell} 44=100 38=10", "34=5 150=8 103=6");
        (await second.AskAsync("35=F 11=c 41=a\0é 55=A 54=2", "34=6 35=9")).Says("is now b");
        await second.LogOutAsync();
        await BuyAsync("B 1 A 101 4");
        using var third = await second.MoveToAsync(one.Address, answer: 8);
        await third.ExpectAsync("34=9 11=b 150=F 14=4 43=");
        await third.AskAsync("35=q 11=all 530=7", "34=10 150=4 14=4", "35=r 533=1");
    }

    [PostgresTheory]
    [InlineData("34=1 52=NOW 108=30 554=KEY")]
    [InlineData("34=1 52=NOW 108=30 141=Y 554=wrong")]
    [InlineData("34=1 52=NOW 108=0 141=Y 554=KEY")]
    [InlineData("34=1 52=20200101-00:00:00 108=30 141=Y 554=KEY")]
    [InlineData("34=1 52=NOW 108=30 141=Y 55=A 554=KEY")]
    [InlineData("34=x 52=NOW 108=30 141=Y 554=KEY")]
    public async Task A_Logon_that_is_refused_leaves_the_session_where_it_is(string fields)
    {
        const string Key = "ax_key", Session = "sessions.CLIENT1.account = ann";
        await SetUpAsync(Parts($"accounts.ann.key-hash = \"{Keys.Hash(Key)}\""));
        using var peer = new RawPeer((await OpenNodeAsync(Session)).Address);
        await peer.AskAsync($"35=A 98=0 108=30 554={Key}", "35=A 34=1");
        var (other, epoch) = (await OpenNodeAsync(Session), await Tables.EpochAsync());
        using var refused = new RawPeer(other.Address);

        fields = fields.Replace("NOW", FixText.Time(DateTime.UtcNow)).Replace("KEY", Key);
        await refused.WriteAsync(FixText.Frame($"35=A 49=CLIENT1 56=EXCHANGE {fields} 98=0"));

        await refused.ExpectHangUpAsync();
        await peer.AskAsync($"35=D 11=a {Sell} 44=100 38=10", "34=2 150=0");
        Assert.Equal(epoch, await Tables.EpochAsync());
    }

    [PostgresFact]
    public async Task A_Logon_whose_sender_has_hung_up_leaves_the_session_where_it_is()
    {
        await SetUpAsync();
        using var peer = await ConnectRawAsync(await OpenNodeAsync());
        var (settings, epoch) = (Settings(Venue, ""), await Tables.EpochAsync());
        var party = settings.Counterparties.Single(party => party.CompId == "CLIENT1");
        using var stock = new ConnectionStock(Tables.ConnectionString);
        await using var other = await SharedSession.StartAsync(party, settings, dataPath: null, stock, Venue.Access);
        var header = $"49=CLIENT1 56=EXCHANGE 52={FixText.Time(DateTime.UtcNow)}";
        using var unread = new MemoryStream(Encoding.Latin1.GetBytes(FixText.Frame($"35=5 {header} 34=2")));
        using var wire = new Wire(Stream.Null, new FrameReader(unread));
        var running = wire.RunAsync();

        other.Offer(new Arrival(wire, FixText.Frame($"35=A {header} 34=1 98=0 108=30 141=Y"), party.Identity));
        await running.Soon();

        Assert.Equal(epoch, await Tables.EpochAsync());
        await peer.AskAsync($"35=D 11=a {Sell} 44=100 38=10", "34=2 150=0");
    }

    [Fact]
    public async Task The_old_node_counts_as_logged_out_only_once_the_journal_says_so()
    {
        var journal = new HeldJournal((await OpenAsync(await SiteAsync())).Journal());
        var venue = await StartAsync(Parts() with { Journal = journal });
        var (party, dialer) = (Settings(venue, "").Counterparties[0], new SeatDialer(venue.Access.Dialer));
        await using var old = await ExchangeClient.ConnectAsync(dialer, party.Identity.ToOptions(), default);
        journal.Hold();

        var unseating = Unseating.RunAsync(venue.Access, party.Identity, dialer.Seats, default);

        // Long enough for it to ask again, and to hear that the session is closing.
        await Assert.ThrowsAsync<TimeoutException>(() => unseating.WaitAsync(TimeSpan.FromSeconds(1.5)));
        journal.Release();
        await unseating.Soon();
    }

    [PostgresFact]
    public async Task A_replace_that_the_old_node_still_had_in_hand_does_not_undo_a_later_one()
    {
        await SetUpAsync();
        var line = Sys.ActorOf(ActorFactory.Props(() => new StallingLine(Venue.Access.Sessions, TestActor)));
        var slow = new ExchangeAccess(Sys, line, Venue.Access.Admission, Venue.Completion);
        var old = await OpenFixAsync(Venue, postgres: Tables.ConnectionString, access: slow);
        using var first = await ConnectRawAsync(old);
        await first.AskAsync($"35=D 11=a {Sell} 44=100 38=10", "34=2 150=0");
        line.Tell(StallingLine.Stall);
        await first.SendAsync("35=G 11=b 41=a 44=101");
        await ExpectMsgAsync<SentCommands>(Wait.Patience);

        using var second = await first.MoveToAsync((await OpenNodeAsync()).Address, answer: 3);
        await second.AskAsync("35=G 11=c 41=b 44=102", "11=b 150=5 44=101", "11=c 150=5 44=102");
        await line.Ask(StallingLine.Resume).Soon();

        await old.DisposeAsync();
        Assert.Equal(102, Assert.Single(await (await LogInAsync(Venue, "CLIENT1")).GetOrdersAsync()).Price);
        await second.AskAsync("35=H 11=c 55=A 54=2", "150=I 44=102");
    }

    [PostgresFact]
    public async Task A_move_cancels_on_disconnect_once_and_spares_the_orders_that_follow_it()
    {
        const string Session = "sessions.CLIENT1 { account = ann, cancel-on-disconnect = on }";
        await SetUpAsync();
        var (one, other) = (await OpenNodeAsync(Session), await OpenNodeAsync(Session));
        using var first = await ConnectRawAsync(one);
        await first.AskAsync($"35=D 11=a {Sell} 44=100 38=10", "34=2 150=0");

        using var second = await first.MoveToAsync(other.Address, answer: 3);

        await second.AskAsync($"35=D 11=b {Sell} 44=100 38=10", "11=a 150=4", "11=b 150=0");
        await one.DisposeAsync();
        await BuyAsync("B 1 A 100 1");
        await second.ExpectAsync("11=b 150=F 151=9");
    }

    [PostgresFact]
    public async Task A_daily_reset_that_the_old_node_has_missed_is_made_once_by_the_new()
    {
        var time = Clock.GetUtcNow().AddHours(1).ToString("HH:mm", CultureInfo.InvariantCulture);
        var daily = $"daily-reset = \"{time}\"";
        await SetUpAsync();
        using var first = await ConnectRawAsync(await OpenNodeAsync());
        await first.AskAsync($"35=D 11=a {Sell} 44=100 38=10", "34=2 150=0");
        var (one, other) = (await OpenNodeAsync(daily), await OpenNodeAsync(daily));
        Clock.Advance(TimeSpan.FromHours(2));

        first.NextNumber = 1;
        using var second = await first.MoveToAsync(one.Address, answer: 1);
        using var third = await second.MoveToAsync(other.Address, answer: 2);

        await third.AskAsync("35=H 11=a 55=A 54=2", "34=3 39=0");
    }

    [PostgresFact]
    public async Task A_session_that_nobody_has_is_taken_without_a_Logon_so_that_no_report_is_missed()
    {
        await SetUpAsync();
        var old = await OpenNodeAsync();
        using var first = await ConnectRawAsync(old);
        await first.AskAsync($"35=D 11=a {Sell} 44=100 38=600", "34=2 150=0");
        var other = await OpenNodeAsync();

        await old.DisposeAsync();
        await BuyAsync(string.Join(';', Enumerable.Range(1, 600).Select(i => $"B {i} A 100 1")));

        await Wait.UntilAsync(async () => await Tables.SqlAsync("SELECT count(*) FROM exchange_fix_unsent") is 600L);
        await first.ExpectAsync("35=5 34=3");
        using var second = await first.MoveToAsync(other.Address, answer: 4);
        await second.ExpectAsync([.. Enumerable.Range(1, 600).Select(i => $"150=F 14={i} 34={i + 4}")]);
    }

    /// <summary>A way to the exchange. Told to stall, it holds back the next commands and all behind them.</summary>
    private sealed class StallingLine(IActorRef sessions, IActorRef watcher) : UntypedActor
    {
        public const string Stall = "stall", Resume = "resume";

        private readonly List<(Packet Packet, IActorRef Sender)> held = [];
        private bool isStalling;

        protected override void OnReceive(object message)
        {
            switch (message)
            {
                case Stall:
                    isStalling = true;
                    break;
                case Resume:
                    held.ForEach(late => sessions.Tell(late.Packet, late.Sender));
                    isStalling = false;
                    Sender.Tell(Resume);
                    break;
                case Packet packet when isStalling && (held.Count > 0 || packet.Message is SentCommands):
                    held.Add((packet, Sender));
                    watcher.Tell(packet.Message);
                    break;
                default:
                    sessions.Forward(message);
                    break;
            }
        }
    }
}
