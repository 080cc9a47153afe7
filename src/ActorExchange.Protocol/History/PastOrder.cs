using ActorExchange.Matching;

namespace ActorExchange.Protocol;

/// <summary>Where an order stands.</summary>
/// <remarks>The numbers are sent, so they never change. Later versions may add more.</remarks>
public enum OrderStatus : byte
{
    /// <summary>It is in the book, and may have traded in part.</summary>
    Resting = 1,

    /// <summary>It is a stop that has not triggered.</summary>
    Waiting = 2,

    /// <summary>None of it is left to trade.</summary>
    Filled = 3,

    /// <summary>Its owner cancelled what was left.</summary>
    Cancelled = 4,

    /// <summary>The exchange removed what was left.</summary>
    Removed = 5,

    /// <summary>It was never accepted.</summary>
    Rejected = 6,
}

/// <summary>An order that an account has placed, and what has become of it.</summary>
public sealed record PastOrder
{
    /// <summary>
    /// The order as it was sent. A malformed symbol is empty here, and a number with too many digits is 0.
    /// </summary>
    public required PlaceOrder Placed { get; init; }

    /// <summary>When it entered the exchange.</summary>
    public DateTimeOffset Time { get; init; }

    /// <summary>When it last changed.</summary>
    public DateTimeOffset Updated { get; init; }

    /// <summary>Where it stands.</summary>
    public OrderStatus Status { get; init; }

    /// <summary>Why it was rejected or removed.</summary>
    public Reason Reason { get; init; }

    /// <summary>Its limit after any modify, or null for a market order.</summary>
    public decimal? Price { get; init; }

    /// <summary>What is still open, hidden part included.</summary>
    public decimal Open { get; init; }

    /// <summary>How much of it has traded.</summary>
    public decimal Filled { get; init; }

    /// <summary>The mean price of what has traded, or null if nothing has. Decimals past the 18th are cut.</summary>
    public decimal? AveragePrice { get; init; }
}

/// <summary>One order, with its trades.</summary>
/// <param name="Order">Its state, which counts every fill, whatever page of them is asked for.</param>
/// <param name="Fills">Its trades, as the account was told of them.</param>
public sealed record OrderHistory(PastOrder Order, HistoryPage<Report> Fills);
