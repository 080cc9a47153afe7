using ActorExchange.Actors.Access;
using ActorExchange.Actors.Rules;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Settings;

/// <summary>
/// The settings, with what operators have changed since. The later word counts: an amendment stands until the settings
/// of that same account or instrument are edited. Any thread may read it.
/// </summary>
internal sealed class Venue(ExchangeSettings settings, Amendments amendments) : IAdmission
{
    private volatile Market market = new(0, settings.Rules);

    public ExchangeSettings Settings => settings;

    public Amendments Amendments => amendments;

    public AccountDirectory Accounts { get; } = new(settings.Accounts, amendments);

    /// <summary>For all partitions together.</summary>
    public TradingRules Rules => Current.Rules;

    public Placement Placement => Current.Placement;

    private Market Current =>
        amendments.MarketVersion is var version && market.Version == version ? market : market = new(version, Merge());

    public bool Trades(Symbol symbol) => Rules.Allows(symbol);

    public bool HasSchedule(Symbol symbol) => Rules.For(symbol).Day.Schedule is not null;

    public bool IsIn(Partition partition, Symbol symbol) =>
        partition.Count == 1 || Placement.PartitionOf(symbol, partition.Count) == partition.Index;

    public Instrument? InSettings(Symbol symbol) => settings.Rules.Find(symbol)?.Describe(symbol);

    public bool Stands(InstrumentAmendment amendment) =>
        !amendment.HasLapsed && amendment.InSettings == InSettings(Symbol.From(amendment.Name));

    /// <exception cref="SettingsException">An edit has taken away what an amendment needs.</exception>
    public TradingRules RulesToStart(Partition partition)
    {
        if (Accounts.IsSandbox && amendments.AccountCount > 0)
            EnsureNoKeys();
        if (amendments.MarketVersion > 0)
            EnsureAssetsAndSchedules();
        if (partition.Count > 1 && Placement.Funded.Count > Placement.MaxFunded)
            throw new SettingsException($"a cluster has at most {Placement.MaxFunded} instruments with assets");
        return Rules.Within(partition);
    }

    private void EnsureNoKeys()
    {
        if (amendments.All<AccountAmendment>().Any(account => account.Key is not null))
        {
            throw new SettingsException(
                "the journal has accounts with keys, but the settings and accounts.conf have none, which would let"
                + " anyone in: run `exchange account add NAME --operator`");
        }
    }

    private void EnsureAssetsAndSchedules()
    {
        foreach (var terms in amendments.All<InstrumentAmendment>().Where(Stands).Select(one => one.Terms))
        {
            if (terms?.Schedule is { } schedule && !settings.Schedules.ContainsKey(schedule))
            {
                throw new SettingsException(
                    $"an operator has given {terms.Symbol} the schedule {schedule}, so it must stay in the settings");
            }
            foreach (var asset in new[] { terms?.Base, terms?.Quote }.OfType<Asset>())
            {
                if (Rules.Funds.Assets.GetValueOrDefault(asset.Name) != asset)
                {
                    throw new SettingsException(
                        $"an operator has listed {terms!.Symbol} with the asset {asset.Name}, so that must stay in"
                        + $" exchange.assets, with {asset.Decimals} decimals, until it is delisted");
                }
            }
        }
    }

    private TradingRules Merge()
    {
        var funds = settings.Rules.Funds;
        var added = amendments.All<AssetAmendment>().Where(one => !funds.Assets.ContainsKey(one.Name));
        var assets = funds.Assets.Values.Concat(added.Select(one => one.Asset)).ToDictionary(asset => asset.Name);
        var changes = amendments.All<InstrumentAmendment>().Where(Stands)
            .Select(one => (Symbol.From(one.Name), one.Terms is null ? null : InstrumentSpec.Of(one.Terms)));
        return settings.Rules.With(changes)
            .With(assets.Count == 0 ? funds : new FundsRules(assets, settings.MaxTransfers, settings.MaxAccounts));
    }

    private sealed record Market(long Version, TradingRules Rules)
    {
        public Placement Placement =>
            field ??= new([.. Rules.Listed.Where(symbol => Rules.For(symbol).Funding is not null)]);
    }
}
