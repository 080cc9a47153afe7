using System.Net.Security;

namespace ActorExchange.Gateways.Http;

/// <summary>Who may reach the gateway, and the bounds on what they send.</summary>
internal sealed record HttpOptions(int MaxConnections)
{
    /// <summary>For a request's body, and for a WebSocket message.</summary>
    public const int MaxMessageBytes = 16 * 1024;

    public const int MaxSubscriptions = 64;

    public SslStreamCertificateContext? Certificate { get; init; }

    /// <summary>The names that a request may address, besides localhost, IP addresses and the certificate's.</summary>
    public IReadOnlyList<string> HostNames { get; init; } = [];

    public int MaxStreams { get; init; } = 1024;

    /// <summary>How long a stream may take to show its key.</summary>
    public TimeSpan KeyTimeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a stream may take to accept one message.</summary>
    public TimeSpan SendTimeout { get; init; } = TimeSpan.FromSeconds(10);
}
