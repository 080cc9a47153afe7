using System.Net;
using ActorExchange.Actors;
using ActorExchange.Actors.Settings;
using ActorExchange.Client;
using ActorExchange.Gateways;
using ActorExchange.Gateways.Http;
using ActorExchange.Gateways.Remote;
using ActorExchange.Host.Demo;
using ActorExchange.Host.Playback;
using ActorExchange.Host.Startup;
using Serilog;

namespace ActorExchange.Host.Serving;

/// <summary>Wires the exchange to its gateways, and runs them until a signal or a failure.</summary>
internal static class Server
{
    public static async Task RunAsync(ServeOptions options)
    {
        var files = new HostFiles(options.ConfigPath, options.DataPath);
        var config = options.IsDemo ? DemoMarket.Settings(options.ConfigPath)
            : options.Recording is null ? files.Config
            : Preset.Load("playback.conf", options.ConfigPath);
        var settings = new ExchangeSettings(config);
        var host = new HostSettings(config, settings.Accounts.IsSandbox);
        Logging.Start(config);

        using var signals = new StopSignals();
        using var port = TcpPort.Listen(new IPEndPoint(host.Address, options.Port ?? host.Port));
        using var fixPort = FixPort.Listen(options, config, host, settings);
        var system = Task.Run(() => LocalExchange.CreateSystem(config));
        await using var http = await HttpListening.StartAsync(options.HttpPort, config, host, settings.MaxConnections);
        await using IBackend backend = options.IsCluster ? new NodeHost() : new SingleHost();
        await backend.StartAsync(
            new(options, files, settings, system, parts => Measured(parts, http), signals));

        if (!signals.Requested.IsCompleted)
        {
            await using (new RemoteGateway(new(port, host.Certificate, settings.MaxConnections), backend.Access))
            await using (var fix = fixPort is null ? null : await fixPort.OpenAsync(backend.Access, files))
            await using (http)
            await using (var demo = options.IsDemo ? new DemoMarket(backend.Access) : null)
            await using (var playback = await ServedPlayback.PrepareAsync(backend.Access, options.Recording))
            {
                Task?[] gateways = [fix?.Completion, demo?.Running, playback?.Failure];
                var serving = backend.ServeAsync(signals, gateways.OfType<Task>());
                http?.OpenAndAnnounce(backend.Access);
                Announce((IPEndPoint)port.LocalEndPoint!, host, settings, backend);
                playback?.Start(options.Speed);
                await serving;
            }
        }
        await backend.FinishAsync();
        Log.Information("Stopped");
    }

    private static void Announce(IPEndPoint address, HostSettings host, ExchangeSettings settings, IBackend backend)
    {
        Log.Information("{Description:l}", backend.Description);
        if (settings.Accounts.IsSandbox)
            Log.Information("No accounts are configured, so this is a sandbox: loopback only, and any account name");
        var isAny = address.Address.Equals(IPAddress.Any) || address.Address.Equals(IPAddress.IPv6Any);
        var to = isAny ? $"HOST:{address.Port}" : address.ToString();
        var flags = (to == ExchangeClient.DefaultAddress ? "" : $" --to {to}")
            + (host.Certificate?.TargetCertificate is not { } own ? ""
                : own.Issuer == own.Subject ? " --trust FILE"
                : " --tls")
            + (settings.Accounts.IsSandbox ? "" : " --account NAME --key-file FILE");
        Log.Information("ActorExchange is ready on {Address:l} (Akka.Remote)", address.ToString());
        Log.Information(
            "Send a first order with: echo 'B 1 GOOG 2700 10' | {Program:l} send{Flags:l}",
            Environment.GetEnvironmentVariable("EXCHANGE_PROGRAM") ?? "actor-exchange",
            flags);
    }

    private static ExchangeParts Measured(ExchangeParts parts, HttpGateway? http) =>
        http is null ? parts : MonitorSink.Measure(parts, http.Metrics);
}
