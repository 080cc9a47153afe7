namespace ActorExchange.Matching;

/// <summary>Why a command was rejected, or why an order was removed.</summary>
/// <remarks>The numbers are stored and sent, so they never change. Later versions may add more.</remarks>
public enum Reason : byte
{
    /// <summary>Nothing was rejected or removed.</summary>
    None = 0,

    /// <summary>The account has used this order id before.</summary>
    DuplicateId = 1,

    /// <summary>The symbol is malformed, or the exchange does not trade it.</summary>
    Symbol = 2,

    /// <summary>The quantity is not positive, is off the lot or is above the maximum.</summary>
    Quantity = 3,

    /// <summary>The price, the stop or the trail is off the tick or outside the band.</summary>
    Price = 4,

    /// <summary>The options contradict each other.</summary>
    Options = 5,

    /// <summary>A post-only order would have traded.</summary>
    WouldCross = 6,

    /// <summary>The sender has no such order, or it is a waiting stop and the modify names no stop.</summary>
    UnknownOrder = 7,

    /// <summary>The instrument is halted.</summary>
    Halted = 8,

    /// <summary>The exchange is at its limit of open orders or symbols.</summary>
    Capacity = 9,

    /// <summary>Only an operator may send this command.</summary>
    NotOperator = 10,

    /// <summary>The account cannot pay for it, or a market buy has spent all that it may.</summary>
    Funds = 11,

    /// <summary>The exchange has no such asset.</summary>
    Asset = 12,

    /// <summary>The exchange has no such account.</summary>
    Account = 13,

    /// <summary>An operator has suspended the account.</summary>
    Suspended = 14,

    /// <summary>The account is at its limit of open orders.</summary>
    OpenOrders = 15,

    /// <summary>The order is worth more than the account's limit, or has no price to tell its worth by.</summary>
    OrderValue = 16,

    /// <summary>The account is over its limit of commands a second.</summary>
    Rate = 17,

    /// <summary>The instrument is in a call, which takes no order or change of this kind.</summary>
    Auction = 18,

    /// <summary>The instrument is closed.</summary>
    Closed = 19,

    /// <summary>A market, immediate-or-cancel or fill-or-kill order found nothing more to trade with.</summary>
    Unfilled = 32,

    /// <summary>Self-trade prevention removed the order.</summary>
    SelfTrade = 33,

    /// <summary>The order reached its expiry time, or was a day order at the close.</summary>
    Expired = 34,

    /// <summary>The order's session ended, and had asked for this.</summary>
    Disconnect = 35,

    /// <summary>
    /// An operator delisted the instrument, or changed it just as an order that no longer fits came in.
    /// </summary>
    Delisted = 36,
}
