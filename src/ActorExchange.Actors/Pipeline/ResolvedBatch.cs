using ActorExchange.Actors.Rules;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>The registry's output: the steps that carry out a batch's commands, in order.</summary>
internal sealed class ResolvedBatch
{
    public SequencedBatch Sequenced { get; private set; } = null!;

    public StructList<Step> Steps { get; } = new();

    /// <summary>The time of each <see cref="StepKind.Expire"/>, in order.</summary>
    public List<long> ExpiryTimes { get; } = [];

    /// <summary>The symbols that have got the next instrument numbers.</summary>
    public List<Symbol> NewSymbols { get; } = [];

    public TradingRules Rules { get; set; } = TradingRules.None;

    /// <summary>The rules for the next batch. They differ only after an amendment.</summary>
    public TradingRules NextRules { get; set; } = TradingRules.None;

    /// <summary>For the amendment of an account, how many open orders it had before this batch.</summary>
    public int OrdersOfAmended { get; set; }

    public void Begin(SequencedBatch sequenced)
    {
        Sequenced = sequenced;
        Steps.Clear();
        ExpiryTimes.Clear();
        NewSymbols.Clear();
    }
}
