using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol;

/// <summary>Starts a call, in which orders gather and nothing trades. It needs an operator's account.</summary>
/// <param name="Symbol">The instrument.</param>
public sealed record StartAuction(string Symbol) : Command
{
    internal override PackedCommand Pack() => new() { Kind = CommandKind.Auction, Symbol = Packed.Symbol.From(Symbol) };
}

/// <summary>Ends a call with trades at one price. It needs an operator's account.</summary>
/// <param name="Symbol">The instrument.</param>
public sealed record Uncross(string Symbol) : Command
{
    internal override PackedCommand Pack() => new() { Kind = CommandKind.Uncross, Symbol = Packed.Symbol.From(Symbol) };
}
