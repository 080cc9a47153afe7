namespace ActorExchange.Matching;

/// <summary>How an instrument trades at the moment, unless it is halted.</summary>
/// <remarks>The numbers are stored and sent, so they never change.</remarks>
public enum TradingPhase : byte
{
    /// <summary>An order trades as it comes in.</summary>
    Continuous = 0,

    /// <summary>Orders gather for an auction. Nothing trades and no stop triggers, so the book may cross.</summary>
    Call = 1,

    /// <summary>Only cancels are accepted.</summary>
    Closed = 2,
}
