namespace ActorExchange.Protocol.Operating;

/// <summary>
/// What a <see cref="Change"/> leaves behind: all that now differs from the settings for one account, asset or
/// instrument. It replaces the one before it.
/// </summary>
internal abstract record Amendment(string Name)
{
    /// <summary>Counts the exchange's amendments, from 1.</summary>
    public long Version { get; init; }
}

internal sealed record AccountAmendment(string Name) : Amendment(Name)
{
    public IssuedKey? Key { get; init; }

    public bool IsSuspended { get; init; }

    public AccountLimits Limits { get; init; } = AccountLimits.None;
}

/// <param name="Hash">Empty once it is revoked.</param>
/// <param name="IsOperator">The role of an account that the settings do not have.</param>
/// <param name="HashInSettings">What it replaced, or empty. Once the settings have another, that one counts.</param>
internal sealed record IssuedKey(string Hash, bool IsOperator, string HashInSettings);

/// <summary>It has the ledger's limits too, since an exchange without assets has not journaled them.</summary>
internal sealed record AssetAmendment(Asset Asset, int MaxTransfers, int MaxHolders) : Amendment(Asset.Name);

/// <param name="Name">The symbol.</param>
/// <param name="Terms">Null if it is delisted.</param>
/// <param name="InSettings">What it replaced, if anything. Once the settings differ from that, they count.</param>
internal sealed record InstrumentAmendment(string Name, Instrument? Terms, Instrument? InSettings) : Amendment(Name)
{
    /// <summary>The settings have overruled it for good, even if their edit is undone.</summary>
    public bool HasLapsed { get; init; }
}
