using System.Net;
using System.Net.Sockets;
using ActorExchange.Actors;
using ActorExchange.Actors.Access;
using ActorExchange.Gateways;
using ActorExchange.Gateways.Fix;
using ActorExchange.Host.Startup;
using ActorExchange.Tests.Durability;
using Akka.Configuration;

namespace ActorExchange.Tests.Fix;

/// <summary>A test with a FIX gateway in this process, on a loopback port.</summary>
public abstract class FixTest : DurableTest
{
    /// <summary>The gateway's clock, which stands still until a test moves it.</summary>
    internal SetClock Clock { get; } = new();

    internal FixSettings Settings(Exchange exchange, string fix) => new(
        ConfigurationFactory.ParseString($"host.fix {{\n{fix}\n}}").WithFallback(Configuration.BuiltIn),
        exchange.Parts.Settings.Accounts)
    { Clock = Clock };

    internal async Task<Gateway> OpenFixAsync(
        Exchange exchange, string fix = "", string? dataPath = null, string? postgres = null,
        ExchangeAccess? access = null)
    {
        var gateway = Own(new Gateway(TcpPort.Listen(new IPEndPoint(IPAddress.Loopback, 0))));
        gateway.Running = await FixGateway.StartAsync(
            new TcpSite(gateway.Port, Certificate: null, MaxConnections: 100),
            Settings(exchange, fix),
            dataPath,
            access ?? exchange.Access,
            postgres);
        return gateway;
    }

    /// <summary>A new exchange with CLIENT1 logged on.</summary>
    internal async Task<(Initiator Fix, Exchange Exchange)> StartFixAsync(string settings = "", string fix = "")
    {
        var exchange = await StartAsync(settings);
        return (await LogOnAsync(await OpenFixAsync(exchange, fix)), exchange);
    }

    internal Task<Initiator> LogOnAsync(Gateway gateway, string compId = "CLIENT1") =>
        Own(new Initiator(compId)).LogOnAsync(gateway.Address);

    /// <summary>A bare connection whose Logon has reset the session.</summary>
    internal static async Task<RawPeer> ConnectRawAsync(Gateway gateway)
    {
        var peer = new RawPeer(gateway.Address);
        await peer.LogOnAsync();
        return peer;
    }

    internal sealed class SetClock : TimeProvider
    {
        private long ticks = DateTime.UtcNow.Ticks;

        public void Advance(TimeSpan time) => Interlocked.Add(ref ticks, time.Ticks);

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Interlocked.Read(ref ticks);

        public override DateTimeOffset GetUtcNow() => new(Interlocked.Read(ref ticks), TimeSpan.Zero);
    }

    internal sealed class Gateway(Socket port) : IAsyncDisposable
    {
        public Socket Port => port;

        public string Address { get; } = port.LocalEndPoint!.ToString()!;

        public FixGateway? Running { get; set; }

        public async ValueTask DisposeAsync()
        {
            if (Running is { } running)
            {
                Running = null;
                await running.DisposeAsync();
                await running.Completion;
            }
            port.Dispose();
        }
    }
}
