using ActorExchange.Actors.Access;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Export;

/// <summary>What an export includes, and whether its reader may know both parties to a trade.</summary>
/// <param name="Account">Null for all.</param>
/// <param name="Symbol">None for all.</param>
/// <param name="IsOperator">If not, the account is the reader's own.</param>
internal sealed record Selection(string? Account, Symbol Symbol, bool IsOperator)
{
    /// <exception cref="ExchangeException">The key does not allow it.</exception>
    public static Selection Of(AccountDirectory accounts, string? key, string? account, string? symbol)
    {
        if (account is not null && !AccountName.IsValid(account))
            throw new InputException($"--account: {AccountName.Rule}");
        var instrument = symbol is null ? default : Symbol.From(symbol);
        if (symbol is not null && !instrument.IsValid)
            throw new InputException($"--symbol: {Symbol.Rule}");
        if (accounts.IsSandbox)
            return new Selection(account, instrument, IsOperator: true);

        var reader = string.IsNullOrEmpty(key)
            ? throw Refused("accounts are configured, so it needs a key, from --key-file or $EXCHANGE_KEY")
            : accounts.FindByKey(key) ?? throw Refused("the key is no account's");
        return accounts.IsOperator(reader) ? new Selection(account, instrument, IsOperator: true)
            : (account ?? reader.Account) == reader.Account ? new(reader.Account, instrument, IsOperator: false)
            : throw Refused("another account's data needs an operator's key");
    }

    public bool Includes(string account, Symbol symbol) =>
        (Account is null || Account == account) && (Symbol.IsNone || Symbol == symbol);

    private static ExchangeException Refused(string cause) =>
        new(ExchangeError.LoginRefused, $"export refused: {cause}");
}
