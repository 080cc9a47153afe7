using System.Numerics;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Rules;

/// <summary>Turns an amount to spend into the book's <see cref="Order.Spend"/>, and back.</summary>
internal static class Spending
{
    /// <summary>Rounded down, since the rest buys nothing. <see cref="Amount.OffStep"/> if it is not allowed.</summary>
    public static long SpendIn(this InstrumentSpec spec, Amount spend)
    {
        if (spend.Units <= 0 || spec.Funding?.Quote.UnitsOf(spend) == Amount.OffStep)
            return Amount.OffStep;
        var count = spend.Units * BigInteger.Pow(10, spec.Tick.Scale + spec.Lot.Scale)
            / ((BigInteger)spec.Tick.Units * spec.Lot.Units * BigInteger.Pow(10, spend.Scale));
        return count < long.MaxValue ? (long)count : Amount.OffStep;
    }

    /// <summary>The least amount that <see cref="SpendIn"/> makes this count of.</summary>
    public static Amount SpendOut(this InstrumentSpec spec, long count)
    {
        if (count == 0)
            return new Amount(1, spec.Funding?.Quote.Decimals ?? Amount.MaxScale);
        var (units, scale) = ((BigInteger)count * spec.Tick.Units * spec.Lot.Units, spec.Tick.Scale + spec.Lot.Scale);
        for (; scale > Amount.MaxScale || units > long.MaxValue; scale--)
            units = (units + 9) / 10;
        return new Amount((long)units, scale);
    }
}
