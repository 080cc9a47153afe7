using ActorExchange.Matching;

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

    /// <summary>Whether it accepts only cancels, because it is halted or closed.</summary>
    public bool IsHalted { get; init; }

    /// <summary>How it trades at the moment.</summary>
    public TradingPhase Phase { get; init; }

    /// <summary>The name of its trading hours in the settings. Null if it trades around the clock.</summary>
    public string? Schedule { get; init; }

    /// <summary>An order that would trade further than this percentage from the last trade starts a call.</summary>
    public decimal? Collar { get; init; }

    /// <summary>How many seconds such a call lasts.</summary>
    public int? CollarSeconds { get; init; }

    /// <summary>What a quantity counts. Null if the instrument has no assets, and so needs no balances.</summary>
    public Asset? Base { get; init; }

    /// <summary>What a price is in. Null if the instrument has no assets.</summary>
    public Asset? Quote { get; init; }

    /// <summary>The share of what it receives that a resting order pays. Below 0 it is a rebate.</summary>
    public decimal MakerFee { get; init; }

    /// <summary>The share of what it receives that an incoming order pays.</summary>
    public decimal TakerFee { get; init; }
}
