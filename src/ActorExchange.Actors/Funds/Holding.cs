using ActorExchange.Actors.Pipeline;

namespace ActorExchange.Actors.Funds;

/// <summary>One account's balance of one asset, counted in the asset's last decimal place.</summary>
internal sealed class Holding(Wallet owner, Supply supply)
{
    // As of the last step that has been settled.
    public long Available, Held, SettledCredit;

    // As of the last step that has been admitted.
    public long Credit;

    /// <summary>What admitted steps may yet take from what is available, less what they will surely add.</summary>
    public long Reserved;

    /// <summary>The furthest below 0 that it can get: its credit, or its debt if the credit was lowered.</summary>
    public long Exposure;

    public bool HasChanged;

    public Supply Supply => supply;

    /// <summary>What is available once all that has been admitted is settled: this, or more.</summary>
    public long AtLeast => Available - Reserved;

    public BalanceRow Row => new(owner.Name, supply.Asset, Available, Held, SettledCredit);
}
