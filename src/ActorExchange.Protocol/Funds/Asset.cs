using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol;

/// <summary>Something that accounts hold, such as a currency or a share.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Decimals">How many decimal places an amount of it may have.</param>
public sealed record Asset(string Name, int Decimals)
{
    internal const string Rule = "an asset's name has 1 to 16 printable ASCII characters, and no spaces";

    /// <summary>The most that exists of an asset, credit included, counted in its last decimal place.</summary>
    internal const long MaxUnits = 999_999_999_999_999_999;

    internal static bool IsName(ReadOnlySpan<char> name) => Symbol.From(name) is { IsValid: true, IsLong: false };

    /// <summary>A count of its last decimal place; <see cref="Amount.OffStep"/> if too fine or too large.</summary>
    internal long UnitsOf(Amount amount) => amount.CountOf(AmountOf(1));

    internal Amount AmountOf(long units) => new(units, Decimals);
}
