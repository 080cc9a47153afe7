namespace ActorExchange.Protocol;

/// <summary>What a <see cref="Report"/> tells.</summary>
/// <remarks>The numbers are stored and sent, so they never change. Later versions may add more.</remarks>
public enum ReportKind : byte
{
    /// <summary>The order, or what is left of it, now rests in the book. In a call, so may a market order.</summary>
    Rested = 1,

    /// <summary>The order traded.</summary>
    Traded = 2,

    /// <summary>The order was cancelled.</summary>
    Cancelled = 3,

    /// <summary>A cancel changed nothing.</summary>
    CancelRejected = 4,

    /// <summary>The order was modified. If it lost its place, its trades or its resting follow.</summary>
    Modified = 5,

    /// <summary>A modify changed nothing.</summary>
    ModifyRejected = 6,

    /// <summary>A stop order waits outside the book.</summary>
    Waiting = 7,

    /// <summary>A stop order has triggered, and now enters the book.</summary>
    Triggered = 8,

    /// <summary>The exchange removed the order's open quantity.</summary>
    Removed = 9,

    /// <summary>A new order was rejected. Its id is spent all the same.</summary>
    Rejected = 10,

    /// <summary>A mass cancel is complete.</summary>
    AllCancelled = 11,

    /// <summary>The instrument is halted.</summary>
    Halted = 12,

    /// <summary>A halt changed nothing.</summary>
    HaltRejected = 13,

    /// <summary>The instrument trades.</summary>
    Resumed = 14,

    /// <summary>A resume changed nothing.</summary>
    ResumeRejected = 15,

    /// <summary>The deposit is made, now or by an earlier command with the same ref.</summary>
    Deposited = 16,

    /// <summary>A deposit changed nothing.</summary>
    DepositRejected = 17,

    /// <summary>The withdrawal is made, now or by an earlier command with the same ref.</summary>
    Withdrawn = 18,

    /// <summary>A withdrawal changed nothing.</summary>
    WithdrawalRejected = 19,

    /// <summary>The credit is set.</summary>
    CreditSet = 20,

    /// <summary>A change of credit changed nothing.</summary>
    CreditRejected = 21,

    /// <summary>The instrument is in a call.</summary>
    AuctionStarted = 22,

    /// <summary>The start of a call changed nothing.</summary>
    AuctionRejected = 23,

    /// <summary>The instrument's call is over, if it had one. The account's own trades in it follow.</summary>
    Uncrossed = 24,

    /// <summary>An uncrossing changed nothing.</summary>
    UncrossRejected = 25,
}
