using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace ActorExchange.Gateways.Http.Guards;

/// <summary>The way to the exchange: whether it is there yet, and who a caller is.</summary>
internal sealed class Entrance
{
    public const string AccountHeader = "X-Account";

    private const string KeyHeader = "Authorization", Scheme = "Bearer ";

    // A session needs an account. The command line reads books as this one too, so watching adds none.
    private static readonly Identity Onlooker = new(AccountName.Default, Role.Trader);

    private volatile ExchangeAccess? exchange;
    private volatile string absence = "the exchange is still starting";

    public ExchangeAccess Exchange => exchange ?? throw new ProblemException(Status503ServiceUnavailable, absence);

    public bool IsSandbox => Exchange.Accounts.IsSandbox;

    public void Open(ExchangeAccess access) => exchange = access;

    public void Close() => (absence, exchange) = ("the exchange is stopping", null);

    public void EnsureOpen() => _ = Exchange;

    /// <summary>The caller of a route that acts on an account.</summary>
    public Identity Trader(HttpRequest request) => Caller(request) ?? throw Unidentified(AccountHeader, KeyHeader);

    /// <summary>A shared client, to be used at once and for one request.</summary>
    public ExchangeClient ClientOf(Identity identity) => Exchange.Clients.For(identity);

    /// <summary>A client for one request for market data.</summary>
    public ExchangeClient Reader(HttpRequest request) => ClientOf(AsReader(Caller(request)));

    /// <summary>Who reads market data for a caller. In the sandbox that needs no name.</summary>
    public Identity AsReader(Identity? caller, string keyField = KeyHeader) =>
        IsSandbox ? Onlooker : caller ?? throw Unidentified(AccountHeader, keyField);

    /// <summary>Who the headers say that the caller is, or null if they do not say.</summary>
    public Identity? Caller(HttpRequest request)
    {
        var account = Single(request, AccountHeader);
        var key = IsSandbox ? null : Single(request, KeyHeader);
        if (key?.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) == false)
            throw new ProblemException(Status401Unauthorized, $"{KeyHeader}: expected 'Bearer KEY'", KeyHeader);
        return Identify(account, key?[Scheme.Length..], AccountHeader, KeyHeader);
    }

    /// <summary>Checks a name and a key, which came in the two given fields. No error quotes either.</summary>
    public Identity? Identify(string? account, string? key, string accountField, string keyField)
    {
        if (IsSandbox)
        {
            return account is null ? null
                : AccountName.IsValid(account) ? Exchange.Accounts.Authenticate(account, key: "")
                : throw ProblemException.BadField(accountField, AccountName.Rule);
        }
        if (key is null)
            return null;
        var identity = Exchange.Accounts.FindByKey(key.Trim())
            ?? throw new ProblemException(Status401Unauthorized, "no account has this key", keyField);
        return account is null || account == identity.Account
            ? identity
            : throw new ProblemException(Status403Forbidden, "the key is another account's", accountField);
    }

    public ProblemException Unidentified(string accountField, string keyField) => IsSandbox
        ? ProblemException.BadField(accountField, "is missing; in the sandbox any name will do")
        : new(Status401Unauthorized, $"{keyField}: is missing; this exchange needs an account's key", keyField);

    private static string? Single(HttpRequest request, string header) => request.Headers[header] switch
    {
        [] => null,
        [var value] => value,
        _ => throw ProblemException.BadField(header, "is given twice"),
    };
}
