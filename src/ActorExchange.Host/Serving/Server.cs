using System.Net;
using ActorExchange.Actors;
using ActorExchange.Actors.Settings;
using ActorExchange.Client;
using ActorExchange.Gateways;
using ActorExchange.Gateways.Remote;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Demo;
using ActorExchange.Host.Startup;
using Serilog;

namespace ActorExchange.Host.Serving;

/// <summary>Wires the exchange to its gateways, and runs them until a signal or a failure.</summary>
internal static class Server
{
    public static async Task RunAsync(ServeOptions options)
    {
        var files = new HostFiles(options.ConfigPath, options.DataPath);
        var config = options.IsDemo ? DemoMarket.Settings(options.ConfigPath) : files.Config;
        var settings = new ExchangeSettings(config);
        var host = new HostSettings(config, settings.Accounts.IsSandbox);
        Logging.Start(config);

        using var signals = new StopSignals();
        using var port = TcpPort.Listen(new IPEndPoint(host.Address, options.Port ?? host.Port));
        using var fixPort = FixPort.Listen(options, config, host, settings);
        using var socket = options.SocketPath is null ? null : SocketFile.Listen(options.SocketPath);
        var output = socket is null ? null : new QueuedOutput(StandardOutput.Open());
        var system = Task.Run(() => LocalExchange.CreateSystem(config));
        await using var http = await HttpListening.StartAsync(options.HttpPort, config, host, settings.MaxConnections);
        await using var storage = options.IsInMemory ? null : await Storage.OpenAsync(files);
        var parts = new ExchangeParts(settings)
        {
            Sinks = output is null ? [] : [new SocketLines(output)],
            Journal = storage?.Journal,
        };

        await using var exchange = await Exchange.StartAsync(await system, http?.Metrics.Measure(parts) ?? parts);
        await using (new RemoteGateway(port, exchange, host.Certificate))
        await using (var fix = fixPort is null ? null : await fixPort.OpenAsync(exchange.Access, files))
        await using (http)
        await using (var demo = options.IsDemo ? new DemoMarket(exchange.Access) : null)
        {
            var serving = socket is null
                ? signals.Requested
                : new SocketGateway(socket, exchange, output: output).RunAsync(signals.Token);
            http?.OpenAndAnnounce(exchange.Access);
            Announce((IPEndPoint)port.LocalEndPoint!, host, settings, storage);
            Task?[] endings = [serving, output?.Completion, storage?.Held, fix?.Completion, demo?.Running];
            await exchange.WatchAsync(Task.WhenAny(endings.OfType<Task>()).Unwrap());
        }

        if (storage is not null)
            await exchange.WatchAsync(storage.Journal.FinishAsync(exchange.CaptureAsync));
        await exchange.DisposeAsync();
        output?.Complete();
        await (output?.Completion ?? Task.CompletedTask);
        Log.Information("Stopped");
    }

    private static void Announce(IPEndPoint address, HostSettings host, ExchangeSettings settings, Storage? storage)
    {
        if (storage is null)
            Log.Information("Running in memory: orders and trades are gone when the host stops");
        else
            Log.Information("Running durably: the journal is in {Store:l}", storage.Name);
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
