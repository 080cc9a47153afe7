using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Rules;

/// <summary>The part of the <see cref="TradingRules"/> that the ledger needs.</summary>
/// <param name="Assets">By name.</param>
/// <param name="MaxTransfers">How many refs may be spent.</param>
/// <param name="MaxHolders">How many accounts may have had a deposit or a credit.</param>
internal sealed record FundsRules(IReadOnlyDictionary<string, Asset> Assets, int MaxTransfers, int MaxHolders)
{
    /// <summary>This many balances fit one message.</summary>
    public const int MaxAssets = 2000;

    public static FundsRules None { get; } = new(new Dictionary<string, Asset>(), 0, 0);

    public bool HasAssets => Assets.Count > 0;

    public IEnumerable<Asset> ByName => Assets.Values.OrderBy(asset => asset.Name, StringComparer.Ordinal);

    public static FundsRules Read(ref ByteReader reader)
    {
        var assets = new Dictionary<string, Asset>();
        for (var left = reader.Count(); left > 0; left--)
        {
            var asset = AssetCodec.Read(ref reader);
            assets.Add(asset.Name, asset);
        }
        return new FundsRules(assets, reader.Count(), reader.Count());
    }

    public FundsRules With(Asset asset) =>
        this with { Assets = new Dictionary<string, Asset>(Assets) { [asset.Name] = asset } };

    public void Write(ByteWriter writer)
    {
        writer.Signed(Assets.Count);
        foreach (var asset in ByName)
            AssetCodec.Write(writer, asset);
        writer.Signed(MaxTransfers);
        writer.Signed(MaxHolders);
    }
}
