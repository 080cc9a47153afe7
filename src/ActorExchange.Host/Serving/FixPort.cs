using System.Net;
using ActorExchange.Actors.Access;
using ActorExchange.Actors.Settings;
using ActorExchange.Gateways;
using ActorExchange.Gateways.Fix;
using ActorExchange.Host.Startup;
using Akka.Configuration;

namespace ActorExchange.Host.Serving;

/// <summary>
/// The FIX port and its settings, taken before the recovery so that a mistake in either shows at once.
/// </summary>
internal sealed class FixPort(FixSettings settings, TcpSite site, ServeOptions options) : IDisposable
{
    /// <summary>Null if no port is asked for.</summary>
    public static FixPort? Listen(ServeOptions options, Config config, HostSettings host, ExchangeSettings exchange)
    {
        var settings = new FixSettings(config, exchange.Accounts);
        if ((options.FixPort ?? settings.Port) is not { } port)
            return null;
        if (settings.Counterparties.Count == 0)
            throw new SettingsException(
                "host.fix.sessions: with accounts, FIX needs one, like DESK1 { account = alice }");
        var listener = TcpPort.Listen(new IPEndPoint(host.Address, port));
        var site = new TcpSite(listener, host.Certificate, exchange.MaxConnections);
        return new FixPort(settings, site, options);
    }

    public Task<FixGateway> OpenAsync(ExchangeAccess exchange, HostFiles files) => FixGateway.StartAsync(
        site,
        settings,
        options.IsInMemory ? null : files.DataPath,
        exchange,
        options.IsCluster ? files.ClusterStoreOptions(isShared: true).Postgres : null);

    public void Dispose() => site.Listener.Dispose();
}
