using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Rules;

/// <summary>What turns an instrument's numbers back into text and decimals. New rules make a new one.</summary>
internal sealed class Listing(Symbol symbol, InstrumentSpec spec)
{
    public readonly Symbol Symbol = symbol;

    public InstrumentSpec Spec => spec;
}
