namespace ActorExchange.Matching;

/// <summary>Which rule a rejected command broke, where its reason alone does not tell.</summary>
/// <remarks>The numbers are stored and sent, so they never change.</remarks>
internal enum FaultKind : byte
{
    None = 0,

    QuantityTooLong = 1,
    QuantityNotPositive = 2,
    QuantityAboveMaximum = 3,
    QuantityOffLot = 4,
    SideFull = 5,
    OpenQuantityChanged = 6,
    SpendNotPositive = 7,
    SpendTooFine = 8,
    SpendTooLarge = 9,

    PriceTooLong = 16,
    PriceBelowBand = 17,
    PriceAboveBand = 18,
    PriceOffTick = 19,

    StopTooLong = 24,
    StopBelowBand = 25,
    StopAboveBand = 26,
    StopOffTick = 27,
    TrailNotTicks = 28,

    UnknownChoice = 32,
    IocWithFok = 33,
    PostOnlyMarket = 34,
    PostOnlyImmediate = 35,
    PostOnlyStop = 36,
    IcebergMarket = 37,
    IcebergImmediate = 38,
    ShowTooLong = 39,
    ShowNotPositive = 40,
    ShowAboveQuantity = 41,
    ShowOffLot = 42,
    TooManySlices = 43,
    SpendOnOtherOrder = 44,
    StopWithoutSpend = 45,

    CrossesAsk = 48,
    CrossesBid = 49,

    WaitingStop = 56,
    NotWaiting = 57,
    StopChangesKind = 58,
    MarketInCall = 59,

    HoldAboveFunds = 64,

    HiddenMarket = 72,
    HiddenImmediate = 73,
    HiddenIceberg = 74,
    MinimumWithoutIoc = 75,
    MinimumOutOfRange = 76,
    TrailWithStop = 77,
    DayWithoutSchedule = 78,
}
