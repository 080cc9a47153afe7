using System.Numerics;

namespace ActorExchange.Host.Playback.Survey;

/// <summary>What an instrument must allow to take every order of a recording. Prices are in billionths.</summary>
internal sealed class Terms
{
    /// <summary>The largest number that divides every price.</summary>
    public long PriceStep { get; private set; }

    public long SizeStep { get; private set; }

    public long MinPrice { get; private set; } = long.MaxValue;

    public long MaxPrice { get; private set; } = long.MinValue;

    public long MaxSize { get; private set; }

    /// <summary>The most that one order is worth, in whole units.</summary>
    public decimal MaxValue { get; private set; }

    public bool HasOrders => MaxSize > 0;

    /// <summary>A cent if that will do: a short file of round prices says little about its market's tick.</summary>
    public long Tick => CommonStep(PriceStep, Prices.Cent);

    public void AllowOrder(long price, long size)
    {
        PriceStep = CommonStep(PriceStep, price);
        (MinPrice, MaxPrice, MaxSize) = (Math.Min(MinPrice, price), Math.Max(MaxPrice, price), Math.Max(MaxSize, size));
        MaxValue = Math.Max(MaxValue, Prices.ToDecimal(price) * size);
        AllowChange(size);
    }

    public void AllowChange(long size) => SizeStep = CommonStep(SizeStep, size);

    private static long CommonStep(long step, long value) =>
        step != 0 && value % step == 0 ? step : (long)BigInteger.GreatestCommonDivisor(step, value);
}
