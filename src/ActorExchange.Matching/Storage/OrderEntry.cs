namespace ActorExchange.Matching.Storage;

/// <summary>An open order as the book keeps it, in 48 bytes. Rare options are in its <see cref="Extras"/>.</summary>
internal struct OrderEntry
{
    public ulong Id;
    public int Account;

    /// <summary>The slot of its level, a waiting stop's in the <see cref="StopBook"/>, or none at market.</summary>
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

    public readonly bool IsHidden => (Flags & OrderFlags.Hidden) != 0;

    /// <summary>Whether it is a market order that rests in a call.</summary>
    public readonly bool IsAtMarket => Place == Slot.None;

    public readonly bool Is(OrderKey key) => Id == key.Id && Account == key.Account;
}
