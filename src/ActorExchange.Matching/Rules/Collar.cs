namespace ActorExchange.Matching.Rules;

/// <summary>How far from the last trade an incoming order may trade.</summary>
internal sealed class Collar(decimal percent)
{
    public const string Rule = "a percentage above 0 and below 100, with up to 6 decimals";

    private const long PartsOfPercent = 1_000_000;

    private readonly long parts = IsValid(percent)
        ? (long)(percent * PartsOfPercent)
        : throw new ArgumentOutOfRangeException(nameof(percent), percent, $"A collar is {Rule}.");

    public decimal Percent => percent;

    public static bool IsValid(decimal percent) => percent is > 0 and < 100 && percent * PartsOfPercent % 1 == 0;

    public PriceBand Around(long last)
    {
        Int128 width = Int128.Abs(last) * parts / (100 * PartsOfPercent);
        return new PriceBand(long.CreateSaturating(last - width), long.CreateSaturating(last + width));
    }
}

internal readonly record struct PriceBand(long Lowest, long Highest)
{
    public static PriceBand Any => new(long.MinValue, long.MaxValue);

    public bool Has(long price) => price >= Lowest && price <= Highest;
}
