using System.Net;
using ActorExchange.Actors;
using ActorExchange.Gateways;
using ActorExchange.Gateways.Http;
using ActorExchange.Persistence;
using ActorExchange.Protocol.Operating;
using ActorExchange.Tests.Durability;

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

    internal Task ServeAsync(string settings = "", HttpOptions? options = null) => ServeAsync(Parts(settings), options);

    internal async Task ServeAsync(ExchangeParts parts, HttpOptions? options = null)
    {
        await ListenAsync(options);
        Exchange = await StartAsync(MonitorSink.Measure(parts, Gateway.Metrics));
        Gateway.Open(Exchange.Access);
    }

    /// <summary>Serves from a real journal, whose history's store can be made to fail.</summary>
    internal async Task<FaultyStore> ServeFaultyAsync(HttpOptions? options = null)
    {
        var site = Own(await Site.CreateAsync(Engine.Sqlite));
        var journal = Own(await Store.OpenAsync(site.Options())).Journal();
        var history = new FaultyStore(journal.History);
        await ServeAsync(Parts() with { Journal = new HeldJournal(journal) { History = history } }, options);
        return history;
    }

    /// <summary>Stops the gateway, and starts another on its port for the exchange that the work returns.</summary>
    internal async Task ReopenAsync(Func<Task<Exchange>> meanwhile)
    {
        var port = new Uri(Gateway.Url).Port;
        await Gateway.DisposeAsync();
        Exchange = await meanwhile();
        await ListenAsync(port: port);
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
