namespace ActorExchange.Actors.Funds;

/// <summary>One account's balances. It has room only for those that exist.</summary>
internal sealed class Wallet(string name)
{
    // The keys apart, so that a search reads one run of memory.
    private Supply[] supplies = [];
    private Holding[] holdings = [];

    public string Name => name;

    /// <summary>Its funded orders that are open or on their way, and its modifies that are on their way.</summary>
    public int Stakes { get; set; }

    /// <summary>Null unless the account has a limit of open orders.</summary>
    public Quota? Quota { get; set; }

    /// <summary>Whether it has ever had a deposit or a credit.</summary>
    public bool IsFunded { get; set; }

    public IEnumerable<Holding> ByName => holdings.OrderBy(one => one.Supply.Asset.Name, StringComparer.Ordinal);

    public Holding? Find(Supply supply)
    {
        for (var at = 0; at < supplies.Length; at++)
        {
            if (supplies[at] == supply)
                return holdings[at];
        }
        return null;
    }

    public Holding Of(Supply supply) => Find(supply) ?? Add(supply);

    private Holding Add(Supply supply)
    {
        (supplies, holdings) = ([.. supplies, supply], [.. holdings, new Holding(this, supply)]);
        return holdings[^1];
    }
}
