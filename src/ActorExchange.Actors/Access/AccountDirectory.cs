using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Access;

/// <param name="Account">The account's name.</param>
/// <param name="Role">What it may do.</param>
/// <param name="KeyHash">Empty in a sandbox, for the host's own sessions, and once the key is revoked.</param>
internal sealed record Identity(string Account, Role Role, string KeyHash = "")
{
    public ExchangeClientOptions ToOptions(ReportPosition? after = null, bool cancelOnDisconnect = false) => new()
    {
        Account = Account,
        Key = KeyHash,
        Vouched = Role,
        ReportsAfter = after,
        CancelOnDisconnect = cancelOnDisconnect,
    };
}

/// <summary>Who may log in: the accounts in the settings, and whatever an operator has done to them since.</summary>
internal sealed class AccountDirectory
{
    public const string KeyGone = "the account's key has been replaced or revoked";

    // Found by hash, so the time that a look-up takes tells nothing about a key.
    private readonly Dictionary<string, Identity> byKeyHash = [];
    private readonly Dictionary<string, Identity> byName = [];
    private readonly Amendments? amendments;

    public AccountDirectory()
    {
    }

    /// <summary>Follows the amendments as they come.</summary>
    public AccountDirectory(AccountDirectory configured, Amendments amendments) =>
        (byKeyHash, byName, this.amendments) = (configured.byKeyHash, configured.byName, amendments);

    /// <summary>With no accounts in the settings, any name is let in, as an operator.</summary>
    public bool IsSandbox => byName.Count == 0;

    public IReadOnlyCollection<string> Configured => byName.Keys;

    /// <summary>False if another account has that key.</summary>
    public bool TryAdd(Identity identity) =>
        byKeyHash.TryAdd(identity.KeyHash, identity) && byName.TryAdd(identity.Account, identity);

    public Identity? FindByKey(string key) => FindByHash(Keys.Hash(key));

    public Identity? FindByHash(string hash) =>
        HolderOf(amendments?.AccountWithKey(hash)?.Name, hash)
        ?? HolderOf(byKeyHash.GetValueOrDefault(hash)?.Account, hash);

    public Identity? FindByName(string name)
    {
        var configured = byName.GetValueOrDefault(name);
        return IssuedKeyOf(name) is { } key
            ? new Identity(name, configured?.Role ?? (key.IsOperator ? Role.Operator : Role.Trader), key.Hash)
            : configured;
    }

    /// <summary>Empty if the settings do not have the account.</summary>
    public string HashInSettings(string name) => byName.GetValueOrDefault(name)?.KeyHash ?? "";

    /// <summary>The key that an operator has given or revoked, unless the settings have overruled that.</summary>
    public IssuedKey? IssuedKeyOf(string name) =>
        !IsSandbox && amendments?.Account(name)?.Key is { } key && key.HashInSettings == HashInSettings(name)
            ? key
            : null;

    /// <summary>A suspended operator has only a trader's rights.</summary>
    public bool IsOperator(Identity identity) =>
        identity.Role == Role.Operator && amendments?.Account(identity.Account)?.IsSuspended != true;

    /// <summary>False once an operator has replaced or revoked the key that it came in with.</summary>
    public bool IsCurrent(Identity identity) =>
        identity.KeyHash is "" || (IssuedKeyOf(identity.Account)?.Hash ?? identity.KeyHash) == identity.KeyHash;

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

    /// <inheritdoc cref="Authenticate(string, string)"/>
    public Identity Authenticate(Login login) => login.Vouched is { } role
        ? new Identity(login.Account, role, login.Key)
        : Authenticate(login.Account, login.Key);

    private Identity? HolderOf(string? name, string hash) =>
        name is not null && FindByName(name) is { } identity && identity.KeyHash == hash ? identity : null;
}
