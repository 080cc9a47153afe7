using ActorExchange.Actors.Access;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using ActorExchange.Protocol.Text;
using static ActorExchange.Actors.Operating.Changes;

namespace ActorExchange.Actors.Operating;

/// <summary>The rules for changing an account.</summary>
internal sealed class AccountChanges(Venue venue)
{
    private AccountDirectory Directory => venue.Accounts;

    public AccountAmendment? Plan(Change change, SettingsReader block, string asker)
    {
        var name = AccountName.IsValid(change.Name) ? change.Name : throw block.Bad(AccountName.Rule);
        var known = Directory.FindByName(name);
        if (Directory.IsSandbox && change.Kind <= ChangeKind.RevokeKey)
            throw Conflict("a sandbox has no keys: stop the host, and run `exchange account add NAME --operator`");
        if (!Directory.IsSandbox && known is null && change.Kind != ChangeKind.AddAccount)
            throw Conflict($"there is no account {LineReader.Quote(name)}");

        // So there is always an operator left.
        if (name == asker && change.Kind is ChangeKind.RevokeKey or ChangeKind.Suspend)
            throw Conflict("an operator cannot lock out their own account: another operator must do that");

        var before = venue.Amendments.Account(name) ?? new AccountAmendment(name);
        var after = change.Kind switch
        {
            ChangeKind.AddAccount => before with { Key = FirstKey(name, block.Only("key-hash", "operator"), known) },
            ChangeKind.ReplaceKey => before with { Key = Issue(known!, NewHash(name, block.Only("key-hash"))) },
            ChangeKind.RevokeKey => before with { Key = Issue(known!, hash: "") },
            ChangeKind.SetLimits => before with { Limits = LimitsIn(block, before.Limits) },
            _ => before with { IsSuspended = change.Kind == ChangeKind.Suspend },
        };
        if (after == before)
            return null;
        var count = Directory.Configured.Count + venue.Amendments.AccountCount;
        return before.Version == 0 && known is null && count >= venue.Settings.MaxAccounts && IsFull()
            ? throw Conflict($"the exchange is at its limit of {venue.Settings.MaxAccounts} accounts"
                + " (exchange.limits.accounts)")
            : after;
    }

    public IEnumerable<Amendment> Lapses() => venue.Amendments.All<AccountAmendment>()
        .Where(account => account.Key is { Hash: not "" } && Directory.IssuedKeyOf(account.Name) is null)
        .Where(_ => !Directory.IsSandbox)
        .Select(account => account with { Key = account.Key! with { Hash = "" } });

    private static AccountLimits LimitsIn(SettingsReader block, AccountLimits old)
    {
        block.Only("open-orders", "order-value", "commands-per-second");
        return new AccountLimits
        {
            OpenOrders = Read("open-orders", old.OpenOrders, key => block.Count(key)),
            OrderValue = Read("order-value", old.OrderValue, key =>
                block.Number(key) is { Units: > 0 } value ? value.ToDecimal() : throw block.Expected(key, "above 0")),
            CommandsPerSecond = Read("commands-per-second", old.CommandsPerSecond, key => block.Count(key)),
        };

        T? Read<T>(string key, T? unchanged, Func<string, T> read)
            where T : struct => !block.Has(key) ? unchanged : block.Text(key) == Change.Off ? null : read(key);
    }

    private bool IsFull() =>
        Directory.Configured.Union(venue.Amendments.All<AccountAmendment>().Select(account => account.Name)).Count()
        >= venue.Settings.MaxAccounts;

    private IssuedKey FirstKey(string name, SettingsReader block, Identity? known)
    {
        // With the same key, it is this very change again.
        var wanted = AccountSettings.ReadOne(name, block);
        return known is null || known == wanted
            ? Issue(wanted, NewHash(name, block))
            : throw Conflict($"account {LineReader.Quote(name)} already exists");
    }

    private string NewHash(string name, SettingsReader block)
    {
        var hash = AccountSettings.ReadOne(name, block).KeyHash;
        return (Directory.FindByHash(hash)?.Account ?? name) == name ? hash : throw Conflict("the key is another's");
    }

    private IssuedKey Issue(Identity account, string hash) =>
        new(hash, account.Role == Role.Operator, Directory.HashInSettings(account.Account));
}
