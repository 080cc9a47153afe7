namespace ActorExchange.Protocol;

/// <summary>An instrument that is listed or has been used, and what it accepts.</summary>
public sealed record Instrument
{
    /// <summary>Its name.</summary>
    public required string Symbol { get; init; }

    /// <summary>Every price is a multiple of this.</summary>
    public decimal Tick { get; init; }

    /// <summary>Every quantity is a multiple of this.</summary>
    public decimal Lot { get; init; }

    /// <summary>The lowest price or stop.</summary>
    public decimal MinPrice { get; init; }

    /// <summary>The highest price or stop.</summary>
    public decimal MaxPrice { get; init; }

    /// <summary>The largest quantity of one order.</summary>
    public decimal MaxQuantity { get; init; }

    /// <summary>Whether it accepts only cancels.</summary>
    public bool IsHalted { get; init; }
}
