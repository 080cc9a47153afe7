using ActorExchange.Matching;

namespace ActorExchange.Host.Playback;

/// <summary>A recording's prices are whole billionths, the finest unit of any of its formats.</summary>
internal static class Prices
{
    public const long One = 1_000_000_000;
    public const long Cent = One / 100;

    /// <summary>The unit of Nasdaq's prices.</summary>
    public const long TenThousandth = One / 10_000;

    /// <summary>The exchange's numbers have 18 digits.</summary>
    public const long Max = (One * One) - 1;

    public static decimal ToDecimal(long price) => (decimal)price / One;

    /// <summary>A number that is lower for a better price, on either side.</summary>
    public static long Rank(this Side side, long price) => side == Side.Buy ? -price : price;

    public static Side Other(this Side side) => side == Side.Buy ? Side.Sell : Side.Buy;
}
