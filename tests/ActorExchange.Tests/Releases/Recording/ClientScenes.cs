using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using Akka.Actor;
using Akka.Configuration;
using Command = ActorExchange.Protocol.Command;

namespace ActorExchange.Tests.Releases;

/// <summary>What the recorded clients of a single host do. They take turns, so there is one right answer.</summary>
internal static class ClientScenes
{
    private const string Coin = "BTC-USD";

    private static readonly Command[] EveryCommand =
    [
        new PlaceOrder(1, Coin, Side.Sell, 100.25m, 0.5m),
        new PlaceOrder(2, Coin, Side.Sell, 100.5m, 3) { Show = 1 },
        new PlaceOrder(3, Coin, Side.Buy, 99, 2) { PostOnly = true },
        new PlaceOrder(4, Coin, Side.Buy, 101, 1) { PostOnly = true },
        new PlaceOrder(5, Coin, Side.Buy, null, 0.25m) { Stop = 100.5m },
        new PlaceOrder(6, Coin, Side.Sell, 90, 1) { Stop = 91 },
        new PlaceOrder(7, Coin, Side.Buy, 98, 1) { Until = new DateTimeOffset(2999, 1, 1, 0, 0, 0, default) },
        new PlaceOrder(8, Coin, Side.Buy, 98, 1) { Until = DateTimeOffset.UnixEpoch },
        new PlaceOrder(9, Coin, Side.Buy, 101, 50) { TimeInForce = TimeInForce.FillOrKill },
        new PlaceOrder(10, Coin, Side.Buy, 101, 1) { SelfTradePrevention = SelfTradePrevention.CancelNewest },
        new PlaceOrder(11, Coin, Side.Buy, 100.25m, 0.75m) { TimeInForce = TimeInForce.ImmediateOrCancel },
        new PlaceOrder(12, Coin, Side.Buy, null, 1.5m),
        new PlaceOrder(13, Coin, Side.Sell, 99, 1) { SelfTradePrevention = SelfTradePrevention.CancelOldest },
        new PlaceOrder(14, Coin, Side.Buy, 99, 1) { SelfTradePrevention = SelfTradePrevention.CancelBoth },
        new PlaceOrder(1, Coin, Side.Buy, 1, 1),
        new PlaceOrder(15, Coin, Side.Buy, 1.001m, 1),
        new PlaceOrder(16, Coin, Side.Buy, 1, 0),
        new PlaceOrder(17, "no symbol", Side.Buy, 1, 1),
        new PlaceOrder(18, Coin, Side.Buy, null, 1) { PostOnly = true },
        new PlaceOrder(ulong.MaxValue, "GOOG", Side.Buy, 2700, 10),
        new ModifyOrder(7, 98, 0.5m),
        new ModifyOrder(7, 97.001m, 1),
        new ModifyOrder(404, 1, 1),
        new CancelOrder(404),
        new PlaceOrder(19, "GOOG", Side.Buy, 2699, 1),
        new CancelOrder(19),
        new CancelAllOrders("GOOG"),
        new HaltInstrument(Coin),
        new ResumeInstrument(Coin),
    ];

    public static async Task UseTheLibraryAsync(Release release, RecordingProxy proxy)
    {
        await Assert.ThrowsAsync<ExchangeException>(() => ConnectAsync(new() { Account = "alice", Key = "wrong" }));
        await using var boss = await ConnectAsync(release.LoginOf("boss"));
        await using var watch = boss.WatchAsync(Coin).GetAsyncEnumerator();
        await watch.NextAsync();
        await using var alice = await ConnectAsync(release.LoginOf("alice"));
        var alicesLine = proxy.Newest;
        foreach (var command in EveryCommand)
            await alice.SubmitAsync(command);
        await boss.SubmitAsync(new HaltInstrument(Coin));
        await boss.SubmitAsync(new PlaceOrder(1, Coin, Side.Buy, 1, 1));
        await QueryAsync(alice, Coin);
        await boss.SubmitAsync(new ResumeInstrument(Coin));
        for (var id = 100UL; id < 110; id++)
            await alice.PostAsync(new PlaceOrder(id, "AMZN", Side.Sell, id, 1));
        await alice.FlushAsync();

        // One command's answer is lost, a fill comes while she is away, and another command waits for the resume.
        (proxy.LosesAnswersOf, var host, proxy.Host) = (alicesLine, proxy.Host, null);
        var unanswered = alice.SubmitAsync(new CancelOrder(109));
        await Task.Delay(TimeSpan.FromSeconds(2));
        proxy.Cut(alicesLine);
        await boss.SubmitAsync(new PlaceOrder(2, "AMZN", Side.Buy, 101, 5));
        var unsent = alice.SubmitAsync(new ModifyOrder(102, 101, 2));
        proxy.Host = host;
        await Task.WhenAll(unanswered, unsent);

        await using (var late = await ConnectAsync(new()
        {
            Account = "alice",
            Key = release.KeyOf("alice"),
            ReportsAfter = 40,
            CancelOnDisconnect = true,
        }))
        {
            await late.ReadReportsAsync().NextAsync(5);
            await late.SubmitAsync(new PlaceOrder(200, Coin, Side.Buy, 50, 1));
        }
        await alice.SubmitAsync(new CancelAllOrders());

        Task<ExchangeClient> ConnectAsync(ExchangeClientOptions login) =>
            ExchangeClient.ConnectAsync(proxy.Address, login);
    }

    public static async Task QueryAsync(ExchangeClient client, string symbol)
    {
        await client.GetDepthAsync(symbol);
        await client.GetDepthAsync(symbol, levels: 1);
        await client.GetOrdersAsync();
        await client.GetOrdersAsync(symbol);
        await client.GetTradesAsync(symbol);
        await client.GetInstrumentsAsync();
    }

    public static async Task TellAndAskAsync(Release release, RecordingProxy proxy)
    {
        var config = ConfigurationFactory.ParseString("""
            akka.actor.provider = remote
            akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0 }
            """);
        using var system = ActorSystem.Create("trader", config.WithFallback(ExchangeSerializer.Configuration));
        var path = $"akka.tcp://exchange@{proxy.Address}/user/exchange";
        var selection = system.ActorSelection(path);
        var (key, bossKey) = (release.KeyOf("alice"), release.KeyOf("boss"));

        await selection.Ask<Answer>(new CommandRequest("boss", new HaltInstrument("IBM")) { Key = bossKey });
        await selection.Ask<Depth>(new DepthRequest("alice", "IBM") { Key = key });
        await selection.Ask<Answer>(new CommandRequest("boss", new ResumeInstrument("IBM")) { Key = bossKey });
        await selection.Ask<Refusal>(new DepthRequest("alice", Coin) { Key = "wrong" });

        // The reference that the host gives has its own address, and would lead past the proxy.
        await selection.ResolveOne(Wait.Patience);
        var exchange = ((ExtendedActorSystem)system).Provider.ResolveActorRef(path);
        using var inbox = Akka.Actor.Inbox.Create(system);
        foreach (var command in EveryCommand)
            exchange.Tell(new CommandRequest("alice", command) { Key = key }, inbox.Receiver);
        foreach (var _ in EveryCommand)
            await inbox.ReceiveAsync(Wait.Patience);
        exchange.Tell(new CommandRequest("alice", new CancelOrder(7)) { Key = key }, ActorRefs.NoSender);
        await exchange.Ask<Depth>(new DepthRequest("alice", Coin) { Key = key });
        await exchange.Ask<Answer>(new CommandRequest("alice", new CancelAllOrders()) { Key = key });
        await exchange.Ask<Answer>(new ReportsRequest("alice", 30) { Key = key });
        await system.Terminate();
    }
}
