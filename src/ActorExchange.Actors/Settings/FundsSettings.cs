using ActorExchange.Actors.Access;
using ActorExchange.Actors.Rules;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Settings;

/// <summary>Reads <c>exchange.assets</c>, and an instrument's assets and fees.</summary>
internal static class FundsSettings
{
    public static FundsRules Read(SettingsReader exchange, SettingsReader limits)
    {
        var (assets, maxTransfers) = (new Dictionary<string, Asset>(), limits.Count("transfers"));
        foreach (var (name, block) in exchange.Named("assets"))
            assets.Add(name, ReadAsset(name, block.Only("decimals", OpeningBalances.Key)));
        return assets.Count switch
        {
            0 => FundsRules.None,
            > FundsRules.MaxAssets => throw exchange.Bad("assets", $"there may be {FundsRules.MaxAssets} at most"),
            _ => new FundsRules(assets, maxTransfers, limits.Count("accounts")),
        };
    }

    public static Asset ReadAsset(string name, SettingsReader block) => Asset.IsName(name)
        ? new Asset(name, block.Count("decimals", min: 0, Amount.MaxScale))
        : throw block.Bad(Asset.Rule);

    /// <summary>Null if the instrument names no asset and no fee.</summary>
    public static Funding? ReadFunding(SettingsReader block, Amount tick, Amount lot, FundsRules funds)
    {
        if (!Array.Exists(["base", "quote", "maker-fee", "taker-fee"], block.Has))
            return null;
        var (traded, quote) = (AssetAt(block, "base", funds), AssetAt(block, "quote", funds));
        var funding = new Funding(tick, lot, traded, quote, Fee(block, "maker-fee"), Fee(block, "taker-fee"));
        var (maker, taker) = (funding.MakerFee.ToDecimal(), funding.TakerFee.ToDecimal());
        return traded == quote ? throw block.Bad("quote", "is the same asset as the base")
            : taker is < 0 or >= 1 ? throw block.Expected("taker-fee", "a share from 0 to below 1, like 0.001 for 0.1%")
            : maker >= 1 ? throw block.Expected("maker-fee", "a share below 1, like 0.001 for 0.1%")
            : -maker > taker ? throw block.Bad("maker-fee", "a rebate may be at most the taker-fee, which pays for it")
            : !funding.FitsBase ? throw block.Bad($"the lot, {lot}, {DoesNotFit(traded)}")
            : !funding.FitsQuote ? throw block.Bad($"the tick times the lot, {tick} x {lot}, {DoesNotFit(quote)}")
            : funding;
    }

    private static string DoesNotFit(Asset asset) => $"does not fit the {asset.Decimals} decimals of {asset.Name}";

    private static Amount Fee(SettingsReader block, string key) => block.Has(key) ? block.Number(key) : new Amount(0);

    private static Asset AssetAt(SettingsReader block, string key, FundsRules funds) => !block.Has(key)
        ? throw block.Bad(key, "is missing: an instrument with balances or fees needs both a base and a quote")
        : funds.Assets.GetValueOrDefault(block.Text(key)) ?? throw block.Expected(key, "in exchange.assets");
}
