using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Registry;

/// <summary>Numbers the instruments in order of first use, and decides which symbols may trade.</summary>
internal sealed class Listings
{
    private readonly StructList<bool> isAllowed = new();

    public SymbolTable Symbols { get; } = new();

    public TradingRules Rules { get; private set; } = TradingRules.None;

    public bool HasLongSymbols { get; private set; }

    public IEnumerable<InstrumentNumber> All =>
        Enumerable.Range(0, Symbols.Count).Select(number => new InstrumentNumber(number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Allows(InstrumentNumber instrument) => !instrument.IsNone && isAllowed[instrument.Value];

    /// <summary>Finds the instrument, or creates it if the rules allow that.</summary>
    public Reason Resolve(Symbol symbol, ResolvedBatch batch, out InstrumentNumber instrument)
    {
        instrument = Symbols.Find(symbol);
        if (!instrument.IsNone)
            return Allows(instrument) ? Reason.None : Reason.Symbol;
        if (!symbol.IsValid || !Rules.Allows(symbol))
            return Reason.Symbol;
        if (Symbols.Count >= Rules.MaxSymbols)
            return Reason.Capacity;
        batch.NewSymbols.Add(symbol);
        instrument = Add(symbol);
        return Reason.None;
    }

    public void Apply(TradingRules rules, ResolvedBatch batch)
    {
        Restore(rules);
        foreach (var symbol in rules.Listed.Where(symbol => Symbols.Find(symbol).IsNone))
        {
            batch.NewSymbols.Add(symbol);
            Add(symbol);
        }
    }

    public void Restore(TradingRules rules)
    {
        Rules = rules;
        foreach (var instrument in All)
            isAllowed[instrument.Value] = rules.Allows(Symbols[instrument]);
    }

    public InstrumentNumber Add(Symbol symbol)
    {
        isAllowed.Add() = Rules.Allows(symbol);
        HasLongSymbols |= symbol.IsLong;
        return Symbols.Add(symbol);
    }
}
