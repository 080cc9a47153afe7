using System.Security.Cryptography;
using System.Text;
using ActorExchange.Actors.Access;
using ActorExchange.Actors.Rules;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Settings;

/// <summary>What an account is given as it first logs in: each asset's <c>opening-balance</c>, for games.</summary>
internal sealed class OpeningBalances
{
    public const string Key = "opening-balance";

    private readonly List<(string Asset, Amount Amount)> amounts = [];

    public OpeningBalances(SettingsReader exchange, FundsRules funds)
    {
        foreach (var (asset, block) in exchange.Named("assets").Where(named => named.Block.Has(Key)))
        {
            amounts.Add(funds.Assets[asset].UnitsOf(block.Number(Key)) > 0
                ? (asset, block.Number(Key))
                : throw block.Expected(Key, $"an amount above 0 that fits the decimals of {asset}"));
        }
    }

    /// <summary>Each ref is a hash of the two names, so that two first logins at once are paid once.</summary>
    public List<PackedCommand> DepositsFor(string account) => account is Funding.FeeAccount ? [] : amounts.ConvertAll(
        opening => PackedCommand.ForBalance(
            CommandKind.Deposit,
            BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes($"{account} {opening.Asset}"))),
            new BalanceName(account, opening.Asset),
            opening.Amount));
}
