using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorExchange.Actors.Access;
using ActorExchange.Protocol;
using Akka.Configuration;

namespace ActorExchange.Cluster;

/// <summary>The <c>host.cluster</c> block, checked. <c>hocon/host.conf</c> explains each setting.</summary>
internal sealed class ClusterSettings
{
    public ClusterSettings(Config config, int? port = null)
    {
        var cluster = Block(config);
        Partitions = PartitionsOf(config);
        var address = IPAddress.TryParse(cluster.Text("address"), out var parsed) && !parsed.Equals(IPAddress.Any)
            && !parsed.Equals(IPAddress.IPv6Any)
            ? parsed
            : throw cluster.Expected("address", "the IP address at which the other nodes reach this one");
        Self = new IPEndPoint(address, port ?? cluster.Count("port", 1, IPEndPoint.MaxPort));
        Seeds = Array.ConvertAll(
            cluster.List("seed-nodes"),
            seed => IPEndPoint.TryParse(seed, out var node) && node.Port > 0
                ? node
                : throw cluster.Bad("seed-nodes", "each is a node's cluster address and port, like \"10.0.0.1:7790\""));
        if (Seeds.Length == 0)
            throw cluster.Bad("seed-nodes", "list the nodes, like [\"10.0.0.1:7790\", \"10.0.0.2:7790\"]");

        var tls = cluster.Block("tls").Only("certificate", "key", "authority");
        if (tls.Text("certificate").Length > 0)
            (Certificate, Authority) = (tls.Certificate("certificate", "key"), ReadAuthority(tls));
        else if (!Seeds.Append(Self).All(node => IPAddress.IsLoopback(node.Address)))
            throw tls.Bad("a cluster beyond loopback needs mutual TLS: set certificate, key and authority");
    }

    public int Partitions { get; }

    public IPEndPoint Self { get; }

    public IPEndPoint[] Seeds { get; }

    public X509Certificate2? Certificate { get; }

    public X509Certificate2? Authority { get; }

    /// <summary>The transport's name in a node's Akka address.</summary>
    public string Scheme => Certificate is null ? "tcp" : "ssl.tcp";

    public static int PartitionsOf(Config config) => Block(config).Count("partitions", 1, ReportPosition.MaxPartitions);

    /// <summary>
    /// Whether a peer's certificate comes from the cluster's authority, which is what makes it a node.
    /// </summary>
    public bool Trusts(X509Certificate2? peer)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(Authority!);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return peer is not null && chain.Build(peer);
    }

    private static SettingsReader Block(Config config) =>
        SettingsReader.Of(config, "host").Block("cluster").Only("address", "port", "seed-nodes", "partitions", "tls");

    private static X509Certificate2 ReadAuthority(SettingsReader tls)
    {
        try
        {
            return X509Certificate2.CreateFromPem(File.ReadAllText(tls.Text("authority")));
        }
        catch (Exception error)
            when (error is CryptographicException or IOException or ArgumentException or UnauthorizedAccessException)
        {
            throw tls.Bad("authority", $"cannot load the certificate: {error.Message}");
        }
    }
}
