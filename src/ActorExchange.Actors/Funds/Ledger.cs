using ActorExchange.Actors.Access;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;

namespace ActorExchange.Actors.Funds;

/// <summary>
/// All that the ledger's actor owns. <see cref="Admission"/> reserves money as steps go out to the instruments, and
/// <see cref="Settlement"/> moves it, in the same order, as they come back.
/// </summary>
internal sealed class Ledger(SymbolTable symbols)
{
    private readonly Dictionary<string, Supply> supplies = [];
    private Market?[] markets = [];

    public TradingRules Rules { get; private set; } = TradingRules.None;

    public Wallets Wallets { get; } = new();

    public OrderQuotas Quotas => field ??= new(Wallets);

    public Transfers Transfers { get; } = new();

    /// <summary>What each open market buy still holds.</summary>
    public Dictionary<OrderKey, long> Budgets { get; } = [];

    /// <summary>One for each funded order, funded modify and transfer that is admitted but not yet settled.</summary>
    public Queue<Reservation> Reservations { get; } = new();

    /// <summary>How many steps that may move money are admitted but not yet settled.</summary>
    public long UnsettledMoves { get; set; }

    public IEnumerable<Supply> Supplies => supplies.Values.OrderBy(one => one.Asset.Name, StringComparer.Ordinal);

    public Supply? SupplyOf(string asset) => supplies.GetValueOrDefault(asset);

    /// <summary>Null for an instrument without assets.</summary>
    public Market? MarketOf(InstrumentNumber instrument) =>
        instrument.Value < markets.Length ? markets[instrument.Value] : null;

    /// <summary>Whether nothing that is on its way can still add to the wallet's balances.</summary>
    public bool IsExact(Wallet wallet) => UnsettledMoves == 0 || (wallet.Stakes == 0 && wallet != Wallets.Fees);

    /// <summary>Nothing may be on its way, and each listed symbol must have its number.</summary>
    public void Apply(TradingRules rules)
    {
        foreach (var (name, supply) in supplies)
        {
            if (rules.Funds.Assets.GetValueOrDefault(name) == supply.Asset)
                continue;
            if (supply.IsUsed)
            {
                throw new SettingsException($"the asset {name} has had deposits or credit, so it must stay in"
                    + $" exchange.assets, with {supply.Asset.Decimals} decimals");
            }
            supplies.Remove(name);
        }
        foreach (var asset in rules.Funds.Assets.Values)
            supplies.TryAdd(asset.Name, new Supply(asset));

        var funded = rules.Listed.Where(symbol => rules.For(symbol).Funding is not null)
            .ToDictionary(symbols.Find, symbol => Renewed(symbols.Find(symbol), rules.For(symbol)));
        markets = new Market?[funded.Keys.Select(instrument => instrument.Value + 1).DefaultIfEmpty().Max()];
        foreach (var (instrument, market) in funded)
            markets[instrument.Value] = market;
        Rules = rules;
    }

    /// <summary>Takes note of an order that a snapshot has put back in its book.</summary>
    public void Restore(InstrumentNumber instrument, in Order order, int slot)
    {
        if (MarketOf(instrument) is not { } market)
            return;
        market.SideAt(slot) = order.Side;
        Wallets[order.Key.Account].Stakes++;
    }

    private Market Renewed(InstrumentNumber instrument, InstrumentSpec spec)
    {
        var (traded, quote) = (supplies[spec.Funding!.Base.Name], supplies[spec.Funding.Quote.Name]);
        var market = MarketOf(instrument) ?? new Market { Spec = spec, Base = traded, Quote = quote };
        (market.Spec, market.Base, market.Quote) = (spec, traded, quote);
        return market;
    }
}

/// <param name="Holding">Null if the step will move nothing.</param>
/// <param name="Units">What was added to its <see cref="Holding.Reserved"/>.</param>
internal readonly record struct Reservation(Holding? Holding, long Units);
