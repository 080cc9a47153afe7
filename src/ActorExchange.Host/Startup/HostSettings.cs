using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using ActorExchange.Actors.Access;
using Akka.Configuration;

namespace ActorExchange.Host.Startup;

/// <summary>The <c>host</c> block, checked. <c>hocon/host.conf</c> explains each setting.</summary>
internal sealed class HostSettings
{
    public HostSettings(Config config, bool isSandbox)
    {
        var host = SettingsReader.Of(config, "host")
            .Only("address", "port", "tls", "fix", "http", "storage", "cluster", "log-level");
        Address = host.Text("address") == "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(host.Text("address"), out var address) ? address
            : throw host.Expected("address", "an IP address of this machine, like 127.0.0.1 or 0.0.0.0");
        Port = host.Count("port", 0, IPEndPoint.MaxPort);
        Certificate = ReadCertificate(host.Block("tls").Only("certificate", "key"));

        if (!IPAddress.IsLoopback(Address) && (isSandbox || Certificate is null))
        {
            throw host.Bad("address", isSandbox
                ? $"listening on {Address} needs accounts and TLS: start with `exchange account add NAME`"
                : $"listening on {Address} needs TLS: set host.tls.certificate and host.tls.key");
        }
    }

    public IPAddress Address { get; }

    public int Port { get; }

    public SslStreamCertificateContext? Certificate { get; }

    private static SslStreamCertificateContext? ReadCertificate(SettingsReader tls)
    {
        var (certificate, key) = (tls.Text("certificate"), tls.Text("key"));
        if (certificate.Length == 0)
            return key.Length == 0 ? null : throw tls.Bad("certificate", "is missing, though there is a key");
        var (own, chain) = (tls.Certificate("certificate", "key"), new X509Certificate2Collection());
        chain.ImportFromPemFile(certificate);
        return SslStreamCertificateContext.Create(own, chain, offline: true);
    }
}
