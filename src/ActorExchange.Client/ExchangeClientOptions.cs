using System.Security.Cryptography.X509Certificates;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client;

/// <summary>Who a client is, and how its session behaves.</summary>
public sealed class ExchangeClientOptions
{
    /// <summary>The account to act as: 1 to 64 characters, with no spaces.</summary>
    public string Account { get; init; } = AccountName.Default;

    /// <summary>The account's key. A sandbox needs none.</summary>
    public string? Key { get; init; }

    /// <summary>Removes this session's open orders when it closes, or when the host stops hearing from it.</summary>
    public bool CancelOnDisconnect { get; init; }

    /// <summary>Where the stream of reports starts. Null gives new reports only.</summary>
    public ReportPosition? ReportsAfter { get; init; }

    /// <summary>How long to keep trying after the host is lost. The first connection is tried only once.</summary>
    public TimeSpan ReconnectTimeout { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>Connects with TLS, and checks the host's certificate against this machine's roots.</summary>
    public bool UseTls { get; init; }

    /// <summary>Connects with TLS, and trusts only this root, or this self-signed certificate of the host.</summary>
    public X509Certificate2? TrustedCertificate { get; init; }

    /// <summary>Without it a client of a cluster starts at once, and does not yet know its start position.</summary>
    internal bool WaitsForEveryPartition { get; init; } = true;

    /// <summary>For a gateway inside the host that has checked the key itself.</summary>
    internal Role? Vouched { get; init; }

    internal Login ToLogin() =>
        new(Account, Key ?? "", CancelOnDisconnect, IsResuming: false, ReportsAfter: -1) { Vouched = Vouched };
}
