using System.Net;
using ActorExchange.Actors.Access;
using ActorExchange.Gateways;
using ActorExchange.Gateways.Http;
using ActorExchange.Host.Startup;
using Akka.Configuration;
using Serilog;

namespace ActorExchange.Host.Serving;

/// <summary>Starts the HTTP gateway as <c>host.http</c> and the command line say.</summary>
internal static class HttpListening
{
    /// <summary>Null if no port is asked for.</summary>
    public static async Task<HttpGateway?> StartAsync(int? port, Config config, HostSettings host, int maxConnections)
    {
        var http = SettingsReader.Of(config, "host").Block("http").Only("port", "names");
        port ??= http.Text("port") == "off" ? null : http.Count("port", 0, IPEndPoint.MaxPort);
        var names = http.Text("names").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (names.Any(name => Uri.CheckHostName(name) == UriHostNameType.Unknown))
            throw http.Expected("names", "host names without a scheme or port, with commas between them");
        return port is null ? null : await HttpGateway.StartAsync(
            TcpPort.Listen(new IPEndPoint(host.Address, port.Value)),
            new HttpOptions(maxConnections) { Certificate = host.Certificate, HostNames = names });
    }

    public static void OpenAndAnnounce(this HttpGateway gateway, ExchangeAccess exchange)
    {
        gateway.Open(exchange);
        Log.Information("The trading page and the HTTP API are at {Url:l}", gateway.Url);
    }
}
