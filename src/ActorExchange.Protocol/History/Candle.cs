namespace ActorExchange.Protocol;

/// <summary>An instrument's trades in one interval. An interval without a trade has no candle.</summary>
/// <param name="Time">When the interval begins. Intervals are counted from midnight UTC.</param>
/// <param name="Open">The price of the first trade.</param>
/// <param name="High">The highest price.</param>
/// <param name="Low">The lowest price.</param>
/// <param name="Close">The price of the last trade.</param>
/// <param name="Volume">The quantity of all.</param>
/// <param name="Trades">How many there were.</param>
public sealed record Candle(
    DateTimeOffset Time, decimal Open, decimal High, decimal Low, decimal Close, decimal Volume, long Trades);
