namespace ActorExchange.Matching;

/// <summary>The prices and quantities that a book accepts. The book checks them when it is created.</summary>
/// <param name="MinPrice">The lowest price or stop, in ticks: anything above <see cref="long.MinValue"/>.</param>
/// <param name="MaxPrice">The highest price or stop, in ticks: at least <paramref name="MinPrice"/>.</param>
/// <param name="MaxQuantity">The largest quantity of one order, in lots: at least 1.</param>
public sealed record BookLimits(long MinPrice = 0, long MaxPrice = long.MaxValue, long MaxQuantity = 1_000_000_000_000)
{
    internal static BookLimits Default { get; } = new();

    // Not in the constructor, which a `with` expression goes around.
    internal void Validate()
    {
        // The lowest long stays outside every band, so that callers can pass it for a price that is off the tick.
        ArgumentOutOfRangeException.ThrowIfEqual(MinPrice, long.MinValue);
        ArgumentOutOfRangeException.ThrowIfLessThan(MaxPrice, MinPrice);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(MaxQuantity);
    }
}
