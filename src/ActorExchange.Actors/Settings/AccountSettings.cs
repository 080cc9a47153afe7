using ActorExchange.Actors.Access;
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
            var hash = block.Text("key-hash");

            // Never quoted back, in case someone has pasted the key itself.
            if (!AccountDirectory.IsHash(hash))
                throw block.Bad("key-hash", "is not a hash that `exchange account add` made");
            var identity = new Identity(
                name, block.Has("operator") && block.Flag("operator") ? Role.Operator : Role.Trader);
            if (!directory.TryAdd(identity, hash))
                throw block.Bad("key-hash", "is also another account's");
        }
        return directory;
    }
}
