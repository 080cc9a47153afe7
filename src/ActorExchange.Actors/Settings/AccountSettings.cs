using ActorExchange.Actors.Access;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Settings;

/// <summary>Reads <c>exchange.accounts</c>.</summary>
internal static class AccountSettings
{
    public static AccountDirectory Read(SettingsReader exchange)
    {
        var directory = new AccountDirectory();
        foreach (var (name, block) in exchange.Named("accounts"))
        {
            block.Only("key-hash", "operator");
            if (!AccountName.IsValid(name))
                throw block.Bad(AccountName.Rule);
            if (!directory.TryAdd(ReadOne(name, block)))
                throw block.Bad("key-hash", "is also another account's");
        }
        return directory;
    }

    public static Identity ReadOne(string name, SettingsReader block)
    {
        // Never quoted back, in case someone has pasted the key itself.
        var hash = Keys.IsHash(block.Text("key-hash"))
            ? block.Text("key-hash")
            : throw block.Bad("key-hash", "is not a hash that `exchange account add` made");
        return new Identity(name, block.Has("operator") && block.Flag("operator") ? Role.Operator : Role.Trader, hash);
    }
}
