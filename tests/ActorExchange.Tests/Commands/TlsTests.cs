using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorExchange.Protocol.Operating;

namespace ActorExchange.Tests.Commands;

public sealed class TlsTests : IDisposable
{
    private const string Key = "ax_a-key-that-must-never-be-logged";
    private const string Tls = "host.tls { certificate = host.pem, key = host.key }";

    private static readonly string Account = $"exchange.accounts.alice.key-hash = \"{Keys.Hash(Key)}\"";

    private readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    internal static void WriteCertificate(Workbench bench, string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        bench.Write($"{name}.pem", certificate.ExportCertificatePem());
        bench.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
    }

    [Fact]
    public async Task Only_a_client_with_TLS_the_right_trust_and_the_right_key_trades()
    {
        WriteCertificate(bench, "host");
        WriteCertificate(bench, "other");
        bench.Write("my.conf", $"{Tls};{Account}");
        bench.Write("alice.key", Key + ";");
        bench.Write("wrong.key", Key + "x");
        var (host, address) = await bench.ServeAsync("--config", "my.conf");

        await RefusedAsync("does it need TLS?", "--key-file", "alice.key");
        await RefusedAsync("TLS with", "--key-file", "alice.key", "--trust", "other.pem");
        await RefusedAsync("wrong key for account 'alice'", "--key-file", "wrong.key", "--trust", "host.pem");
        var (code, output, _) = await SendAsync("--key-file", "alice.key", "--trust", "host.pem");

        Assert.Equal((0, "B 1 A 1 1"), (code, Assert.Single(RunningProgram.WithoutTimes(output))));
        await host.LoggedAsync("wrong key for account 'alice'");
        Assert.DoesNotContain(Key, host.Errors);
        Assert.DoesNotContain("sandbox", host.Errors);

        Task<(int Code, string Output, string Errors)> SendAsync(params string[] options) =>
            bench.PipeAsync("B 1 A 1 1", ["send", "--to", address, "--account", "alice", .. options]);

        async Task RefusedAsync(string cause, params string[] options)
        {
            var refused = await SendAsync(options);
            Assert.Contains(cause, refused.Errors);
            Assert.Equal((1, "", 1), (refused.Code, refused.Output, refused.Errors.Count('\n')));
        }
    }

    [Theory]
    [InlineData(false, true, "needs accounts and TLS")]
    [InlineData(true, false, "needs TLS")]
    public async Task Listening_beyond_loopback_is_refused_without_both(bool hasAccounts, bool hasTls, string cause)
    {
        WriteCertificate(bench, "host");
        bench.Write("my.conf", $"host.address = \"0.0.0.0\";{(hasTls ? Tls : "")};{(hasAccounts ? Account : "")}");

        var (code, _, errors) = await bench.RunAsync("serve", "--port", "0", "--config", "my.conf");

        Assert.Equal(2, code);
        Assert.Contains(cause, errors);
    }
}
