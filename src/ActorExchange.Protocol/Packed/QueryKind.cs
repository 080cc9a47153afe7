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
}
