using System.Net;
using ActorExchange.Actors;
using ActorExchange.Actors.Settings;
using ActorExchange.Client;
using ActorExchange.Gateways;
using ActorExchange.Gateways.Remote;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Startup;
using Serilog;

namespace ActorExchange.Host.Serving;

/// <summary>Wires the exchange to its gateways, and runs them until a signal or a failure.</summary>
internal static class Server
{
    public static async Task RunAsync(ServeOptions options)
    {
        var config = Configuration.Load(options.ConfigPath);
        var settings = new ExchangeSettings(config);
        var host = new HostSettings(config, settings.Accounts.IsSandbox);
        Logging.Start(config);

        using var signals = new StopSignals();
        using var port = TcpPort.Listen(new IPEndPoint(host.Address, options.Port ?? host.Port));
        using var socket = options.SocketPath is null ? null : SocketFile.Listen(options.SocketPath);
        var output = socket is null ? null : new QueuedOutput(StandardOutput.Open());
        var parts = new ExchangeParts(settings) { Sinks = output is null ? [] : [new SocketLines(output)] };

        await using var exchange = await Exchange.StartAsync(LocalExchange.CreateSystem(config), parts);
        await using (new RemoteGateway(port, exchange, host.Certificate))
        {
            var serving = socket is null
                ? signals.Requested
                : new SocketGateway(socket, exchange, output: output).RunAsync(signals.Token);
            Announce((IPEndPoint)port.LocalEndPoint!, host, settings);
            await exchange.WatchAsync(Task.WhenAny(serving, output?.Completion ?? serving).Unwrap());
        }

        await exchange.DisposeAsync();
        output?.Complete();
        await (output?.Completion ?? Task.CompletedTask);
        Log.Information("Stopped");
    }

    private static void Announce(IPEndPoint address, HostSettings host, ExchangeSettings settings)
    {
        if (settings.Accounts.IsSandbox)
            Log.Information("No accounts are configured, so this is a sandbox: loopback only, and any account name");
        var flags = (address.ToString() == ExchangeClient.DefaultAddress ? "" : $" --to {address}")
            + (host.Certificate is null ? "" : " --tls")
            + (settings.Accounts.IsSandbox ? "" : " --account NAME --key-file FILE");
        Log.Information("ActorExchange is ready on {Address:l} (Akka.Remote)", address.ToString());
        Log.Information(
            "Send a first order with: echo 'B 1 GOOG 2700 10' | {Program:l} send{Flags:l}",
            Environment.GetEnvironmentVariable("EXCHANGE_PROGRAM") ?? "actor-exchange",
            flags);
    }
}
