using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Access;

internal sealed record Identity(string Account, Role Role);

/// <summary>Who may log in. Keys are 256 random bits, so a plain hash of one cannot be guessed back.</summary>
internal sealed class AccountDirectory
{
    private const string HashPrefix = "sha256:";

    // Found by hash, so the time that a look-up takes tells nothing about a key.
    private readonly Dictionary<string, Identity> byKeyHash = [];
    private readonly Dictionary<string, Identity> byName = [];

    /// <summary>With no accounts configured, any name is let in, as an operator.</summary>
    public bool IsSandbox => byName.Count == 0;

    public static string NewKey() => "ax_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    public static string Hash(string key) =>
        HashPrefix + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    public static bool IsHash(string text) =>
        text.StartsWith(HashPrefix, StringComparison.Ordinal) && text.Length == HashPrefix.Length + 64;

    /// <summary>False if another account has that key.</summary>
    public bool TryAdd(Identity identity, string keyHash) =>
        byKeyHash.TryAdd(keyHash, identity) && byName.TryAdd(identity.Account, identity);

    public Identity? FindByKey(string key) => byKeyHash.GetValueOrDefault(Hash(key));

    public Identity? FindByName(string name) => byName.GetValueOrDefault(name);

    /// <exception cref="ExchangeException">The name is malformed, or the key is not that account's.</exception>
    public Identity Authenticate(string account, string key) =>
        !AccountName.IsValid(account) ? throw new ExchangeException(ExchangeError.LoginRefused, AccountName.Rule)
        : IsSandbox ? new Identity(account, Role.Operator)
        : FindByKey(key) is { } identity && identity.Account == account ? identity
        : throw new ExchangeException(
            ExchangeError.LoginRefused,
            key.Length == 0
                ? $"login refused: account '{account}' needs a key"
                : $"login refused: wrong key for account '{account}'");
}
