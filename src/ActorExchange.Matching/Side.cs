namespace ActorExchange.Matching;

/// <summary>Whether an order buys or sells.</summary>
public enum Side : byte
{
    /// <summary>A bid.</summary>
    Buy = 0,

    /// <summary>An ask.</summary>
    Sell = 1,
}
