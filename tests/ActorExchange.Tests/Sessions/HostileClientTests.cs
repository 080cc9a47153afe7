using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using ActorExchange.Tests.Durability;
using Akka.Actor;
using CommandRun = ActorExchange.Protocol.Sessions.Commands;

namespace ActorExchange.Tests.Sessions;

/// <summary>Nothing that a client can send may stop a host, or leave a journal that stops the next.</summary>
public sealed class HostileClientTests : DurableTest
{
    private const string Settings = "instruments.B { tick = 0.00000005, lot = 0.003 }";

    private static readonly long[] Numbers =
        [0, 1, 1, 2, 3, 5, 9, -1, 1000, int.MaxValue, 1_000_000_000_000, long.MaxValue, long.MinValue];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Any_mix_of_extreme_commands_and_packets_leaves_the_host_trading(int seed)
    {
        var (site, random) = (await SiteAsync(), new Random(seed));
        await using (var store = await Persistence.Store.OpenAsync(site.Options()))
        await using (var exchange = await StartAsync(Parts(Settings) with { Journal = store.Journal() }))
        {
            var honest = await LogInAsync(exchange, "honest");
            for (var session = 1L; session <= 150; session++)
            {
                await MisbehaveAsync(exchange.Access.Sessions, session, random);
                if (session % 50 == 0)
                    await store.Journal().SaveSnapshotAsync(await exchange.CaptureAsync());
            }

            Assert.Equal(["B 1 OWN 9 5"], await SendAsync(honest, "B 1 OWN 9 5"));
            Assert.NotEmpty(await honest.GetTradesAsync("A"));
            Assert.False(exchange.Completion.IsCompleted);
        }

        var replayed = await RecoverAsync(site, isFull: true, Settings);
        Assert.Equal(replayed, await RecoverAsync(site, isFull: false, Settings));
    }

    [Fact]
    public async Task A_name_that_UTF8_cannot_hold_is_refused()
    {
        var exchange = await StartAsync();

        var refusal = await Assert.ThrowsAsync<ExchangeException>(() => LogInAsync(exchange, "half\ud83d"));

        Assert.Equal(ExchangeError.LoginRefused, refusal.Error);
        Assert.Equal(["B 1 A 9 5"], await SendAsync(await LogInAsync(exchange, "whole\ud83d\ude00"), "B 1 A 9 5"));
    }

    private static long Number(Random random) => Numbers[random.Next(Numbers.Length)];

    private static Symbol AnySymbol(Random random) =>
        random.GetItems([Symbol.From("A"), Symbol.From("A"), Symbol.From("B"), default, Symbol.Malformed], 1)[0];

    private static Amount AnyAmount(Random random, int percentPresent) => random.Next(100) >= percentPresent
        ? default
        : new Amount(Number(random), random.Next(4) == 0 ? random.Next(Amount.MaxScale + 1) : 0);

    private static byte AnyOption(Random random, int count) =>
        (byte)(random.Next(20) == 0 ? random.Next(256) : random.Next(2) * random.Next(count));

    private static PackedCommand AnyCommand(Random random) => new()
    {
        Kind = random.Next(2) == 0 ? CommandKind.Place : (CommandKind)random.Next(1, 7),
        Id = (ulong)(random.Next(10) == 0 ? Number(random) : random.Next(20_000)),
        Symbol = AnySymbol(random),
        Side = (Side)AnyOption(random, 2),
        Price = AnyAmount(random, 85),
        Quantity = AnyAmount(random, 95),
        Show = AnyAmount(random, 10),
        Stop = AnyAmount(random, 10),
        IfOpen = AnyAmount(random, 10),
        TimeInForce = (TimeInForce)AnyOption(random, 3),
        SelfTradePrevention = (SelfTradePrevention)AnyOption(random, 4),
        Flags = random.Next(10) == 0 ? OrderFlags.PostOnly : OrderFlags.None,
        Until = random.Next(10) == 0 ? Number(random) : 0,
    };

    private static SessionMessage AnyOtherMessage(Random random) => random.Next(12) switch
    {
        0 => new Acknowledge(Number(random), IsHeartbeat: true),
        1 => new AcknowledgePages((ulong)random.Next(9), Number(random)),
        2 => new CloseFeed((ulong)random.Next(9)),
        3 => new CommandRun(Number(random), (int)Number(random), random.GetItems<byte>([1, 2, 255], 9)),
        4 or 5 => new OpenFeed(
            (ulong)random.Next(99), (QueryKind)random.Next(144, 149), AnySymbol(random), Number(random))
        {
            Lookup = new(Number(random), Number(random), Number(random), (int)Number(random)),
        },
        _ => new OpenFeed(
            (ulong)random.Next(99), (QueryKind)random.Next(128, 138), AnySymbol(random), Number(random)),
    };

    /// <summary>Logs in, sends what it likes, and waits until the host has dealt with all of it.</summary>
    private async Task MisbehaveAsync(IActorRef host, long session, Random random)
    {
        var (client, number) = (CreateTestProbe(), 0);
        Send(new Login($"a{session % 3}", "", CancelOnDisconnect: random.Next(2) == 0, false, -1));
        await client.ExpectMsgAsync<Packet>(packet => packet.Message is Welcome, Wait.Patience);
        for (var first = 1; first < 400; first += 100)
        {
            var bytes = new ByteWriter();
            for (var left = 100; left > 0; left--)
                CommandCodec.Write(bytes, AnyCommand(random));
            var sent = bytes.Written.ToArray();
            if (random.Next(10) == 0)
                sent[random.Next(sent.Length)] = (byte)random.Next(256);
            Send(new CommandRun(first, 100, sent));
            Send(AnyOtherMessage(random));
        }
        Send(new Logout());
        await client.FishForMessageAsync<Packet>(packet => packet.Message is Goodbye, Wait.Patience);

        void Send(SessionMessage message) => host.Tell(new Packet(session, 1, number++, message), client);
    }
}
