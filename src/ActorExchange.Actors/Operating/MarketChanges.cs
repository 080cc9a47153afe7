using ActorExchange.Actors.Access;
using ActorExchange.Actors.Rules;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using static ActorExchange.Actors.Operating.Changes;

namespace ActorExchange.Actors.Operating;

/// <summary>The rules for adding an asset, and for listing, changing and delisting an instrument.</summary>
internal sealed class MarketChanges(Venue venue, bool isCluster)
{
    private static readonly string[] Bounds = ["min-price", "max-price", "max-quantity"];

    public Amendment? Plan(Change change, SettingsReader block)
    {
        if (change.Kind == ChangeKind.AddAsset)
            return Add(FundsSettings.ReadAsset(change.Name, block.Only("decimals")));
        var symbol = Symbol.From(change.Name) is { IsValid: true } valid ? valid : throw block.Bad(Symbol.Rule);
        var before = venue.Rules.Find(symbol)?.Describe(symbol);
        var after = change.Kind switch
        {
            ChangeKind.ListInstrument => Read(change.Name, change.Values),
            ChangeKind.ChangeInstrument => Changed(before ?? throw NotListed(symbol), change.Values),
            _ => venue.Trades(symbol) || venue.Rules.Closed?.Contains(symbol) == true ? null : throw NotListed(symbol),
        };
        if (after == before && (after is not null || !venue.Trades(symbol)))
            return null;
        if (before is not null && change.Kind == ChangeKind.ListInstrument)
            throw Conflict($"{symbol} is already listed, on other terms: change it instead");
        EnsureRoom(change.Name, isNewlyFunded: before?.Base is null && after?.Base is not null);
        return new InstrumentAmendment(change.Name, after, venue.InSettings(symbol));
    }

    public IEnumerable<Amendment> Lapses() => venue.Amendments.All<InstrumentAmendment>()
        .Where(amendment => !amendment.HasLapsed && !venue.Stands(amendment))
        .Select(amendment => amendment with { HasLapsed = true });

    private static ExchangeException NotListed(Symbol symbol) => Conflict($"{symbol} is not listed");

    private AssetAmendment? Add(Asset asset)
    {
        var assets = venue.Rules.Funds.Assets;
        if (assets.GetValueOrDefault(asset.Name) is { } known)
            return known == asset ? null
                : throw Conflict($"{asset.Name} already exists, with {known.Decimals} decimals");
        return assets.Count < FundsRules.MaxAssets
            ? new AssetAmendment(asset, venue.Settings.MaxTransfers, venue.Settings.MaxAccounts)
            : throw Conflict($"the exchange is at its limit of {FundsRules.MaxAssets} assets");
    }

    private void EnsureRoom(string symbol, bool isNewlyFunded)
    {
        var most = venue.Rules.MaxSymbols;
        if (venue.Amendments.InstrumentCount >= most && venue.Amendments.Instrument(symbol) is null)
            throw Conflict($"the exchange is at its limit of {most} symbols (exchange.limits.symbols)");
        if (isCluster && isNewlyFunded && venue.Placement.Funded.Count >= Placement.MaxFunded)
            throw Conflict($"a cluster has at most {Placement.MaxFunded} instruments with assets");
    }

    // A bound that has its default is left out, so that it follows a new tick or lot.
    private Instrument Changed(Instrument before, IReadOnlyDictionary<string, string> changes)
    {
        var values = InstrumentTerms.Of(before).ToValues();
        var unbounded = values.Where(value => !Bounds.Contains(value.Key)).ToDictionary();
        var defaults = InstrumentTerms.Of(Read(before.Symbol, unbounded)).ToValues();
        foreach (var bound in Bounds.Where(bound => values[bound] == defaults[bound]))
            values.Remove(bound);
        foreach (var (key, value) in changes)
            values[key] = value;
        return Read(before.Symbol, values);
    }

    private Instrument Read(string symbol, IReadOnlyDictionary<string, string> values) =>
        InstrumentSettings.ReadOne(SettingsReader.Of(values, symbol), venue.Rules.Funds, venue.Settings.Schedules)
            .Describe(Symbol.From(symbol));
}
