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

    /// <summary>Hidden part included. It is 0 in a slot that holds no order.</summary>
    public long Open;
    public long Executions;

    /// <summary>The slot of its <see cref="OrderExtras"/>, if it has any.</summary>
    public int Extras;
    public Side Side;
    public SelfTradePrevention SelfTradePrevention;
    public OrderFlags Flags;
    public bool IsWaiting;

    public readonly OrderKey Key => new(Account, Id);

    public readonly bool Is(OrderKey key) => Id == key.Id && Account == key.Account;
}
