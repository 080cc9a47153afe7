using ActorExchange.Actors.Rules;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>A question that keeps its place among the commands, so that its answer sees exactly those before.</summary>
/// <param name="Kind">What is asked.</param>
/// <param name="Symbol">The instrument, or none for all.</param>
/// <param name="Feed">The number that its session knows it by.</param>
/// <param name="Levels">The most price levels on each side.</param>
/// <param name="Holder">The account whose balances are asked for, if they are.</param>
internal sealed record Query(QueryKind Kind, Symbol Symbol, ulong Feed = 0, int Levels = 0, string? Holder = null)
{
    /// <summary>New terms for the instrument. The answer is an open order that would not fit them, if any.</summary>
    public InstrumentSpec? Trial { get; init; }
}
