using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;

namespace ActorExchange.Tests.Clustering;

/// <summary>Takes a dead node's port. By turns it hangs, and answers with a certificate of its own.</summary>
internal sealed class Squatter : IDisposable
{
    private readonly TcpListener listener;
    private int failedCallers;

    public Squatter(int port, X509Certificate2 certificate)
    {
        listener = new TcpListener(IPAddress.Loopback, port);
        listener.Start();
        _ = AcceptAsync(certificate);
    }

    /// <summary>Whether a node has given up on it in each of the two ways.</summary>
    public bool HasFailedBothWays => Volatile.Read(ref failedCallers) == 0b11;

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync(X509Certificate2 certificate)
    {
        for (var hangs = true; ; hangs = !hangs)
            _ = ServeAsync(await listener.AcceptTcpClientAsync(), hangs ? null : certificate);
    }

    private async Task ServeAsync(TcpClient caller, X509Certificate2? certificate)
    {
        using (caller)
        {
            using var secure = new SslStream(caller.GetStream());
            await (certificate is null
                    ? caller.GetStream().CopyToAsync(Stream.Null)
                    : secure.AuthenticateAsServerAsync(certificate))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        Interlocked.Or(ref failedCallers, certificate is null ? 0b01 : 0b10);
    }
}
