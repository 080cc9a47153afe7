namespace ActorExchange.Matching.Storage;

/// <summary>An open order as the book keeps it, in 48 bytes. Rare options are in its <see cref="Extras"/>.</summary>
internal struct OrderEntry
{
    public ulong Id;
    public int Account;

    /// <summary>The slot of its level, or for a waiting stop its slot in the <see cref="StopBook"/>.</summary>
    public int Place;

    /// <summary>Its neighbours in the level's queue.</summary>
    public int Ahead, Behind;

    /// <summary>Hidden part included.</summary>
    public long Open;
    public long Executions;

    /// <summary>The slot of its <see cref="OrderExtras"/>, if it has any.</summary>
    public int Extras;
    public Side Side;
    public SelfTradePrevention SelfTradePrevention;
    public bool PostOnly;
    public bool IsWaiting;

    public readonly OrderKey Key => new(Account, Id);

    public readonly bool Is(OrderKey key) => Id == key.Id && Account == key.Account;
}
