namespace ActorExchange.Matching.Rules;

/// <summary>What is left of a market buy's <see cref="Order.Spend"/>.</summary>
/// <param name="spend">A sum of ticks times whole lots.</param>
/// <param name="lot">The quantity of one lot.</param>
internal struct Budget(long spend, long lot)
{
    private Int128 left = spend;

    /// <summary>The largest quantity, in whole lots, that it pays for at a price.</summary>
    public readonly long Affords(long price) =>
        price <= 0 ? long.MaxValue : (long)Int128.Min(left / price, long.MaxValue / lot) * lot;

    public void Pay(long price, long quantity) => left -= (Int128)price * (quantity / lot);

    public bool TryPay(long price, long quantity)
    {
        Pay(price, quantity);
        return left >= 0;
    }
}
