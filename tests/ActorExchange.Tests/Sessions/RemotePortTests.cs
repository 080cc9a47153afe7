using System.Net;
using System.Net.Sockets;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;
using Akka.Configuration;
using Akka.TestKit;

namespace ActorExchange.Tests.Sessions;

/// <summary>The Akka.Remote port as an ordinary ActorSystem, on Akka's own TCP transport, finds it.</summary>
public sealed class RemotePortTests : ExchangeTest
{
    private static readonly string Accounts = $$"""
        accounts {
          alice { key-hash = "{{Keys.Hash("alice-key")}}" }
          boss { key-hash = "{{Keys.Hash("boss-key")}}", operator = on }
        }
        """;

    private static readonly PlaceOrder Order = new(1, "A", Side.Sell, 5, 10);

    private readonly ActorSystem plain = ActorSystem.Create("plain", ConfigurationFactory.ParseString("""
        akka { loglevel = OFF, stdout-loglevel = OFF, actor.provider = remote }
        akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0 }
        akka.remote.retry-gate-closed-for = 50ms
        """).WithFallback(ExchangeSerializer.Configuration));

    private string address = "";

    [Fact]
    public async Task Ask_runs_commands_and_reads_depth_and_later_fills()
    {
        var door = await (await OpenAsync()).ResolveOne(Wait.Patience);

        var rested = await door.Ask<Answer>(new CommandRequest("alice", Order), Wait.Patience);
        var bought = await door.Ask<Answer>(
            new CommandRequest("bob", Order with { Side = Side.Buy, Quantity = 4 }), Wait.Patience);
        var later = await door.Ask<Answer>(new ReportsRequest("alice", rested.Reports[^1].Sequence), Wait.Patience);

        Assert.Equal(["S 1 A 5 10", "E - 1 1 5 4", "E 1 - 1 5 4"], Lines(
            [.. rested.Reports, .. bought.Reports, .. later.Reports]));
        Assert.Equal((Side.Sell, 6m, "alice", 2L),
            (later.Reports[0].Side, later.Reports[0].Open, later.Reports[0].Account, later.Reports[0].Sequence));
        Assert.Equal([new DepthLevel(5, 6)], (await door.Ask<Depth>(new DepthRequest("bob", "A"), Wait.Patience)).Asks);
    }

    [Fact]
    public async Task Told_commands_run_and_are_answered_in_order()
    {
        var (door, probe) = (await OpenAsync(), CreateTestProbe(plain));
        for (var id = 1UL; id <= 200; id++)
            door.Tell(new CommandRequest("alice", Order with { Id = id }), probe);

        for (var id = 1UL; id <= 200; id++)
            Assert.Equal(id, (await probe.ExpectMsgAsync<Answer>(Wait.Patience)).Reports[0].OrderId);
    }

    [Fact]
    public async Task A_client_that_reconnects_before_the_host_has_missed_it_gets_its_answers()
    {
        await OpenAsync();
        using var proxy = new FaultyProxy("127.0.0.1", IPEndPoint.Parse(address).Port);
        var door = plain.ActorSelection($"akka.tcp://exchange@127.0.0.1:{proxy.Port}/user/exchange");

        for (var id = 1UL; id <= 3; id++)
        {
            // Akka drops what is sent while it has no connection, so a harmless question is asked until one is back.
            var probe = CreateTestProbe(plain);
            await Wait.UntilAsync(() =>
            {
                door.Tell(new DepthRequest("alice", "A"), probe);
                return probe.HasMessages;
            });
            var answer = await door.Ask<Answer>(new CommandRequest("alice", Order with { Id = id }), Wait.Patience);
            Assert.Equal([$"S {id} A 5 10"], Lines(answer.Reports));
            proxy.HalfClose();
        }
    }

    [Fact]
    public async Task A_JSON_payload_is_never_built()
    {
        var door = await OpenAsync();
        var before = Canary.Built;

        door.Tell(new Canary());
        (await door.ResolveOne(Wait.Patience)).Tell(new Canary());

        await AssertStillTradesAsync(door);
        Assert.Equal(before + 2, Canary.Built);
    }

    [Fact]
    public async Task Kill_and_its_kin_have_no_effect()
    {
        var door = await OpenAsync();
        var direct = await door.ResolveOne(Wait.Patience);

        foreach (var message in (object[])[Kill.Instance, PoisonPill.Instance, "stop", new byte[3]])
        {
            door.Tell(message);
            direct.Tell(message);
            RefTo("/user").Tell(message);
        }
        plain.Stop(direct);

        await AssertStillTradesAsync(door);
    }

    [Fact]
    public async Task No_other_actor_can_be_found_or_told_anything()
    {
        var (door, probe) = (await OpenAsync(), CreateTestProbe(plain));
        foreach (var path in (string[])["/user", "/system", "/system/endpointManager", "/user/$a/sequencer", "/user/*"])
        {
            plain.ActorSelection($"akka.tcp://exchange@{address}{path}").Tell(new Identify(path), probe);
            RefTo(path).Tell(new Identify(path), probe);
            RefTo(path).Tell(new CommandRequest("alice", Order), probe);
        }

        await AssertStillTradesAsync(door, probe);
    }

    [Fact]
    public async Task A_command_for_another_account_has_no_effect()
    {
        var (door, probe) = (await OpenAsync(Accounts), CreateTestProbe(plain));
        var boss = Own(await ExchangeClient.ConnectAsync(address, new() { Account = "boss", Key = "boss-key" }));
        await boss.SubmitAsync(Order);

        foreach (var key in (string?[])["alice-key", "", null])
        {
            door.Tell(new CommandRequest("boss", new CancelOrder(1)) { Key = key }, probe);
            Assert.Equal(ExchangeError.LoginRefused, (await probe.ExpectMsgAsync<Refusal>(Wait.Patience)).Error);
        }
        door.Tell(new Packet(5, 1, 0, new Login("boss", "", false, false, -1) { Vouched = Role.Operator }), probe);
        Assert.IsType<Goodbye>((await probe.ExpectMsgAsync<Packet>(Wait.Patience)).Message);
        door.Tell(new Packet(5, 1, 1, Carrying(Parse("C 1"))), probe);
        Assert.IsType<LinkBroken>((await probe.ExpectMsgAsync<Packet>(Wait.Patience)).Message);

        var alice = Own(await ExchangeClient.ConnectAsync(address, new() { Account = "alice", Key = "alice-key" }));
        Assert.Equal(["X 1 R", "HALT A R not-operator"], await SendAsync(alice, "C 1;C *;HALT A"));
        Assert.Empty(await alice.GetOrdersAsync());
        Assert.Equal(["HALT A A", "X 1 A"], await SendAsync(boss, "HALT A;C 1"));
    }

    [Theory]
    [InlineData((byte)CommandKind.CloseSession)]
    [InlineData((byte)QueryKind.GetAllOrders)]
    [InlineData(200)]
    public async Task A_packet_with_a_forbidden_command_ends_only_its_own_session(byte kind)
    {
        var (door, probe) = (await OpenAsync(), CreateTestProbe(plain));
        door.Tell(new Packet(5, 1, 0, new Login("alice", "", false, false, -1)), probe);
        Assert.IsType<Welcome>((await probe.ExpectMsgAsync<Packet>(Wait.Patience)).Message);

        door.Tell(new Packet(5, 1, 1, Carrying(Order.Pack(), new PackedCommand { Kind = (CommandKind)kind })), probe);

        Assert.Equal(ExchangeError.BadMessage, Assert.IsType<Goodbye>(
            (await probe.ExpectMsgAsync<Packet>(Wait.Patience)).Message).Error);
        await AssertStillTradesAsync(door);
    }

    [Theory]
    [InlineData("GET / HTTP/1.1\r\n\r\n")]
    [InlineData("\u0005\0\0\0hello")]
    public async Task Rubbish_closes_only_its_own_connection(string rubbish)
    {
        var door = await OpenAsync();
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(IPEndPoint.Parse(address));
        await socket.SendAsync(System.Text.Encoding.ASCII.GetBytes(rubbish));

        await Wait.UntilAsync(
            () => socket.Poll(0, SelectMode.SelectRead) && socket.Receive(new byte[256], SocketFlags.None, out _) == 0);
        await AssertStillTradesAsync(door);
    }

    protected override void AfterAll() => Shutdown(plain);

    private static ActorExchange.Protocol.Sessions.Commands Carrying(params PackedCommand[] commands)
    {
        var bytes = new ByteWriter();
        Array.ForEach(commands, command => CommandCodec.Write(bytes, command));
        return new(1, commands.Length, bytes.Written);
    }

    private IActorRef RefTo(string path) =>
        ((ExtendedActorSystem)plain).Provider.ResolveActorRef($"akka.tcp://exchange@{address}{path}");

    private async Task<ActorSelection> OpenAsync(string settings = "")
    {
        address = Listen(await StartAsync(settings));
        return plain.ActorSelection($"akka.tcp://exchange@{address}/user/exchange");
    }

    /// <summary>The answer comes after whatever was sent before, and shows that id 1 was still unspent.</summary>
    private async Task AssertStillTradesAsync(ActorSelection door, TestProbe? probe = null)
    {
        probe ??= CreateTestProbe(plain);
        door.Tell(new CommandRequest("alice", Order), probe);
        Assert.Equal(["S 1 A 5 10"], Lines((await probe.ExpectMsgAsync<Answer>(Wait.Patience)).Reports));
    }

    /// <summary>Has no serializer but Akka's default, which would build it on the host.</summary>
    public sealed class Canary
    {
        private static int built;

        public Canary() => Interlocked.Increment(ref built);

        public static int Built => built;
    }
}
