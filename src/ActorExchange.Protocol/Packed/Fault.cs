using ActorExchange.Matching;

namespace ActorExchange.Protocol.Packed;

/// <summary>What a rejection's sentence is made from.</summary>
/// <param name="Kind">The rule.</param>
/// <param name="Given">The command's number that broke it, if one did.</param>
/// <param name="Bound">What that number was held against, such as the tick or the maximum.</param>
internal readonly record struct Fault(FaultKind Kind, Amount Given = default, Amount Bound = default);
