using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorExchange.Client;
using ActorExchange.Protocol.Operating;

namespace ActorExchange.Chaos.Clusters;

/// <summary>One certificate for the clients' ports and between the nodes, and a key for each account.</summary>
internal sealed class Credentials
{
    private static readonly string[] Accounts =
        ["probe", "filler", "bank", "desk", .. Bank.Holders, .. Enumerable.Range(0, 4).Select(n => $"trader-{n}")];

    private readonly Dictionary<string, string> keys = Accounts.ToDictionary(name => name, _ => Keys.New());

    public Credentials(ScratchData data, Network network)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, names) =
            (new CertificateRequest("CN=cluster", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        for (var node = 0; node < Network.Nodes; node++)
            names.AddIpAddress(IPAddress.Parse(network.AddressOf(node)));
        request.CertificateExtensions.Add(names.Build());
        Certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var files = $"""
            certificate = "{data.Write("node.pem", Certificate.ExportCertificatePem())}"
            key = "{data.Write("node.key", key.ExportPkcs8PrivateKeyPem())}"
            """;
        var accounts = keys.Select(one => $"{one.Key} {{ key-hash = \"{Keys.Hash(one.Value)}\", operator = on }}\n");
        Settings = $$"""
            host.tls { {{files}} }
            host.cluster.tls { {{files}}, authority = "{{data.PathOf("node.pem")}}" }
            exchange.accounts { {{string.Concat(accounts)}} }
            """;
    }

    public X509Certificate2 Certificate { get; }

    public string Settings { get; }

    public string KeyOf(string account) => keys[account];

    public Connect To(string addresses) => options => ExchangeClient.ConnectAsync(addresses, new()
    {
        Account = options.Account,
        Key = keys[options.Account],
        TrustedCertificate = Certificate,
        ReportsAfter = options.ReportsAfter,
        CancelOnDisconnect = options.CancelOnDisconnect,
    });
}
