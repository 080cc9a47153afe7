using System.Globalization;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;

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
        var (host, port) = hosts[next++ % hosts.Length];
        var frames = new FrameConnection(await OpenAsync(host, port, cancellation));

        // A system of its own for each connection: Akka.Remote's gates and quarantines then never outlive one.
        var self = new Address("tcp", $"client-{Guid.NewGuid():N}", "client", 1);
        var system = RemoteSystem.Create(new StreamTransport.Ends(self, frames));
        var door = system.Provider.ResolveActorRef(
            $"akka.tcp://{RemoteSystem.HostName}@host:{port}/user/{RemoteSystem.DoorName}");
        return new ActorConnection(system, door, receive, frames.Closed, async () =>
        {
            frames.Close();
            await system.Terminate();
        });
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

    private async Task<Stream> OpenAsync(string host, int port, CancellationToken cancellation)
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
