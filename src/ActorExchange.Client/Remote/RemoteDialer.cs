using System.Globalization;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Remote;

/// <summary>Connects to a host over Akka.Remote, taking its addresses in turn.</summary>
internal sealed class RemoteDialer(string addresses, ExchangeClientOptions options) : IDialer
{
    private readonly (string Host, int Port)[] hosts = [.. addresses.Split(',').Select(Parse)];
    private int next;

    public string Name => addresses;

    public int Choices => hosts.Length;

    /// <summary>Makes the next attempt go to the address of the last.</summary>
    public void Repeat() => next--;

    public async Task<IConnection> DialAsync(Action<Packet> receive, CancellationToken cancellation)
    {
        var line = await OpenAsync(cancellation);
        return new ActorConnection(line.System, line.Door, receive, line.Closed, line);
    }

    public async Task<RemoteLine> OpenAsync(CancellationToken cancellation)
    {
        var (host, port) = hosts[next++ % hosts.Length];
        return new RemoteLine(await ConnectAsync(host, port, cancellation), port);
    }

    private static (string, int) Parse(string address)
    {
        var colon = address.LastIndexOf(':');
        return colon > 0
            && ushort.TryParse(address.AsSpan(colon + 1).Trim(), CultureInfo.InvariantCulture, out var port)
            && port > 0
                ? (address[..colon].Trim().Trim('[', ']'), port)
                : throw new FormatException($"'{address}' is not an address like {ExchangeClient.DefaultAddress}");
    }

    private async Task<Stream> ConnectAsync(string host, int port, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(host, port, cancellation);
            var stream = new NetworkStream(socket, ownsSocket: true);
            return options.UseTls || options.TrustedCertificate is not null
                ? await SecureAsync(stream, host, cancellation)
                : stream;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private async Task<SslStream> SecureAsync(Stream stream, string host, CancellationToken cancellation)
    {
        var tls = new SslClientAuthenticationOptions { TargetHost = host };
        if (options.TrustedCertificate is { } trusted)
        {
            tls.CertificateChainPolicy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                CustomTrustStore = { trusted },
                RevocationMode = X509RevocationMode.NoCheck,
            };
        }

        var secure = new SslStream(stream);
        try
        {
            await secure.AuthenticateAsClientAsync(tls, cancellation);
            return secure;
        }
        catch (AuthenticationException error)
        {
            throw new ExchangeException(ExchangeError.Unreachable, $"TLS with {Name} failed: {error.Message}", error);
        }
    }
}
