namespace ActorExchange.Grader.Checking;

/// <summary>What a run must obey. Messages spell these in kebab case.</summary>
internal enum Rule
{
    /// <summary>The engine listens, keeps its connections, takes every order and does not crash.</summary>
    EngineFault,

    /// <summary>Standard output holds only B, S, E and X lines.</summary>
    LineFormat,

    /// <summary>A line answers a command that the script sends.</summary>
    KnownCommand,

    /// <summary>No line answers a command that is already answered.</summary>
    AnsweredOnce,

    /// <summary>Every command is answered in the end.</summary>
    AllAnswered,

    /// <summary>A connection's commands take effect in the order sent.</summary>
    ClientOrder,

    /// <summary>An order rests with the side, symbol and price that it was sent with.</summary>
    RestAsSent,

    /// <summary>An order rests with what its trades have left.</summary>
    RestCount,

    /// <summary>An order does not rest while it could trade.</summary>
    NoCrossedBook,

    /// <summary>A trade is with an order that rests on the other side of the same book.</summary>
    TradeWithResting,

    /// <summary>A trade is within the incoming order's limit.</summary>
    LimitPrice,

    /// <summary>The best price trades first.</summary>
    PricePriority,

    /// <summary>At one price, the order that rested first trades first.</summary>
    TimePriority,

    /// <summary>A trade is at the resting order's price.</summary>
    TradePrice,

    /// <summary>A trade takes all that the smaller order has left.</summary>
    TradeCount,

    /// <summary>A resting order's fills are numbered from 1.</summary>
    ExecutionId,

    /// <summary>Only the connection that sent an order cancels it.</summary>
    CancelOwner,

    /// <summary>A cancel is accepted only while its order rests.</summary>
    CancelAccepted,

    /// <summary>A rightful cancel of a resting order is not rejected.</summary>
    CancelRejected,
}
