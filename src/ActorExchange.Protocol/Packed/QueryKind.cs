namespace ActorExchange.Protocol.Packed;

/// <summary>What a client can ask without changing anything. The numbers are sent, so they never change.</summary>
internal enum QueryKind : byte
{
    GetOrders = 128,

    /// <summary>Every account's orders. Only <c>exchange run</c> may ask this.</summary>
    GetAllOrders = 129,
    GetDepth = 130,
    GetTrades = 131,
    GetInstruments = 132,
    Watch = 133,
    GetReports = 134,
    GetBalances = 135,
    WatchBalances = 136,
    WatchOrders = 137,

    // The history answers these.
    PastOrder = 144,
    PastOrders = 145,
    PastFills = 146,
    PastTrades = 147,
    Candles = 148,

    // From here on, the operator's desk answers.
    GetAccounts = 160,
    GetAssets = 161,
    GetStatus = 162,

    /// <summary>The version of the last amendment that has taken effect.</summary>
    GetVersion = 163,

    /// <summary>Whether a change would be accepted.</summary>
    TryChange = 164,

    /// <summary>The one that does change something. It is asked like a query, since it is safe to repeat.</summary>
    Change = 165,
}
