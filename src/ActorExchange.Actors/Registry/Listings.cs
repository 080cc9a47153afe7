using ActorExchange.Actors.Instruments;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Registry;

/// <summary>Numbers the instruments in order of first use, and decides which symbols may trade.</summary>
internal sealed class Listings
{
    private readonly Dictionary<Symbol, int> numbers = [];

    public TradingRules Rules { get; private set; } = TradingRules.None;

    public int Count => numbers.Count;

    /// <summary>The instrument's number, or <see cref="Step.Nobody"/> if it was never listed or used.</summary>
    public int Find(Symbol symbol) => numbers.TryGetValue(symbol, out var number) ? number : Step.Nobody;

    /// <summary>Finds the instrument, or creates it if the rules allow that.</summary>
    public Reason Resolve(Symbol symbol, Batch batch, out int number)
    {
        number = Find(symbol);
        if (!symbol.IsValid || !Rules.Allows(symbol))
            return Reason.Symbol;
        if (number != Step.Nobody)
            return Reason.None;
        if (numbers.Count >= Rules.MaxSymbols)
            return Reason.Capacity;
        number = Add(symbol, batch);
        return Reason.None;
    }

    public void Apply(TradingRules rules, Batch batch)
    {
        Rules = rules;
        foreach (var symbol in rules.Listed)
        {
            if (!numbers.ContainsKey(symbol))
                Add(symbol, batch);
        }
    }

    public void Restore(TradingRules rules, IEnumerable<Symbol> symbols)
    {
        Rules = rules;
        foreach (var symbol in symbols)
            numbers.Add(symbol, numbers.Count);
    }

    private int Add(Symbol symbol, Batch batch)
    {
        batch.NewSymbols.Add(symbol);
        numbers.Add(symbol, numbers.Count);
        return numbers.Count - 1;
    }
}
