using System.Net;
using ActorExchange.Actors;
using ActorExchange.Gateways;
using ActorExchange.Gateways.Http;
using ActorExchange.Protocol.Operating;

namespace ActorExchange.Tests.Http;

/// <summary>A test of a real gateway on loopback, in front of an exchange in this process.</summary>
public abstract class HttpTest : ExchangeTest
{
    internal const string AliceKey = "ax_alice-secret", BossKey = "ax_boss-secret";

    internal static readonly string Accounts = $$"""
        accounts.alice.key-hash = "{{Keys.Hash(AliceKey)}}"
        accounts.boss { key-hash = "{{Keys.Hash(BossKey)}}", operator = on }
        """;

    internal static HttpOptions Defaults { get; } = new(MaxConnections: 100);

    internal Exchange Exchange { get; private set; } = null!;

    internal HttpGateway Gateway { get; private set; } = null!;

    internal Caller Anyone => new(Gateway.Url);

    internal Caller Alice => Anyone.Named("alice");

    internal Caller Bob => Anyone.Named("bob");

    internal async Task ServeAsync(string settings = "", HttpOptions? options = null)
    {
        await ListenAsync(options);
        Exchange = await StartAsync(MonitorSink.Measure(Parts(settings), Gateway.Metrics));
        Gateway.Open(Exchange.Access);
    }

    internal async Task ListenAsync(HttpOptions? options = null, int port = 0) => Gateway = Own(
        await HttpGateway.StartAsync(TcpPort.Listen(new IPEndPoint(IPAddress.Loopback, port)), options ?? Defaults));

    internal async Task<Talk> TalkAsync(Caller caller, params string[] messages)
    {
        var talk = Own(await Talk.OpenAsync(caller));
        foreach (var message in messages)
            await talk.SayAsync(message);
        return talk;
    }
}
