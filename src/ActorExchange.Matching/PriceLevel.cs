namespace ActorExchange.Matching;

/// <summary>What the public sees at one price.</summary>
/// <param name="Price">The price, in ticks.</param>
/// <param name="Quantity">The shown quantity, without the hidden part of any iceberg.</param>
public readonly record struct PriceLevel(long Price, long Quantity);
