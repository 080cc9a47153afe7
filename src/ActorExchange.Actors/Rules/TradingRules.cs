using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Rules;

/// <summary>
/// The settings that decide a command's outcome. They are journaled, so that an edit never changes a replay.
/// </summary>
internal sealed class TradingRules(Dictionary<Symbol, InstrumentSpec> listed, bool listedOnly, int maxSymbols)
{
    /// <summary>The rules before the first start.</summary>
    public static TradingRules None { get; } = new([], listedOnly: true, maxSymbols: 0);

    public IEnumerable<Symbol> Listed => listed.Keys;

    public FundsRules Funds { get; init; } = FundsRules.None;

    /// <summary>Symbols that are refused although unlisted ones may trade. Null if there are none.</summary>
    public HashSet<Symbol>? Closed { get; private init; }

    public int MaxSymbols => maxSymbols;

    public bool HasLongSymbols => listed.Keys.Any(symbol => symbol.IsLong);

    public bool HasDayTerms => listed.Values.Any(spec => spec.Day != default);

    public static TradingRules Read(ref ByteReader reader)
    {
        var listed = new Dictionary<Symbol, InstrumentSpec>();
        for (var left = reader.Count(); left > 0; left--)
        {
            listed.Add(reader.Symbol(), new InstrumentSpec(
                reader.Amount(), reader.Amount(), new BookLimits(reader.Signed(), reader.Signed(), reader.Signed())));
        }
        return new TradingRules(listed, reader.Flag(), reader.Count());
    }

    /// <summary>
    /// A symbol with assets is closed in the partition that would have had it, in case that has orders.
    /// </summary>
    public TradingRules Within(Partition partition)
    {
        if (partition.Count == 1)
            return this;
        var own = listed.Where(one => partition.Holds(one.Key, one.Value.Funding is not null)).ToDictionary();
        var moved = listed.Keys.Where(symbol => partition.Holds(symbol) && !own.ContainsKey(symbol));
        return Copy(own, partition.HasLedger ? Funds : FundsRules.None, [.. Closed ?? [], .. moved]);
    }

    public TradingRules With(FundsRules funds) => Copy(listed, funds, Closed);

    public TradingRules WithClosed(HashSet<Symbol> closed) => Copy(listed, Funds, closed);

    /// <summary>Lists or changes each symbol, or closes it if it has no spec.</summary>
    public TradingRules With(IEnumerable<(Symbol Symbol, InstrumentSpec? Spec)> changes)
    {
        var (changed, closed) = (listed.ToDictionary(), Closed?.ToHashSet() ?? []);
        foreach (var (symbol, spec) in changes)
        {
            if (spec is null)
            {
                changed.Remove(symbol);
                closed.Add(symbol);
            }
            else
            {
                changed[symbol] = spec;
                closed.Remove(symbol);
            }
        }

        // Afresh, since the order of a dictionary that has had removals depends on its past, and it is stored.
        return Copy(changed.Select(one => one).ToDictionary(), Funds, closed);
    }

    public bool Allows(Symbol symbol) => listedOnly ? listed.ContainsKey(symbol) : Closed?.Contains(symbol) != true;

    /// <summary>Null unless the symbol is listed.</summary>
    public InstrumentSpec? Find(Symbol symbol) => listed.TryGetValue(symbol, out var spec) ? spec : null;

    public InstrumentSpec For(Symbol symbol) => Find(symbol) ?? InstrumentSpec.Default;

    public void Write(ByteWriter writer)
    {
        writer.Signed(listed.Count);
        foreach (var (symbol, (tick, lot, limits)) in listed)
        {
            writer.Symbol(symbol);
            writer.Amount(tick);
            writer.Amount(lot);
            writer.Signed(limits.MinPrice);
            writer.Signed(limits.MaxPrice);
            writer.Signed(limits.MaxQuantity);
        }
        writer.Flag(listedOnly);
        writer.Signed(maxSymbols);
    }

    /// <summary>Writes what <see cref="Write"/> leaves out. It is stored apart, and only if there are assets.</summary>
    public void WriteFunds(ByteWriter writer)
    {
        Funds.Write(writer);
        writer.Signed(listed.Values.Count(spec => spec.Funding is not null));
        foreach (var (symbol, spec) in listed)
        {
            if (spec.Funding is not { } funding)
                continue;
            writer.Symbol(symbol);
            writer.Text(funding.Base.Name);
            writer.Text(funding.Quote.Name);
            writer.Amount(funding.MakerFee);
            writer.Amount(funding.TakerFee);
        }
    }

    public TradingRules WithFunds(ref ByteReader reader)
    {
        var (funds, funded) = (FundsRules.Read(ref reader), listed.ToDictionary());
        for (var left = reader.Count(); left > 0; left--)
        {
            var symbol = reader.Symbol();
            var (spec, traded, quote) = (funded[symbol], funds.Assets[reader.Text()], funds.Assets[reader.Text()]);
            funded[symbol] = spec with
            {
                Funding = new Funding(spec.Tick, spec.Lot, traded, quote, reader.Amount(), reader.Amount()),
            };
        }
        return Copy(funded, funds, Closed);
    }

    /// <summary>Likewise stored apart, and only if an instrument has a schedule or a collar.</summary>
    public void WriteDayTerms(ByteWriter writer)
    {
        writer.Signed(listed.Values.Count(spec => spec.Day != default));
        foreach (var (symbol, spec) in listed.Where(one => one.Value.Day != default))
        {
            writer.Symbol(symbol);
            spec.Day.Write(writer);
        }
    }

    public TradingRules WithDayTerms(ref ByteReader reader)
    {
        var specs = listed.ToDictionary();
        for (var left = reader.Count(); left > 0; left--)
        {
            var symbol = reader.Symbol();
            specs[symbol] = specs[symbol] with { Day = DayTerms.Read(ref reader) };
        }
        return Copy(specs, Funds, Closed);
    }

    private TradingRules Copy(Dictionary<Symbol, InstrumentSpec> specs, FundsRules funds, HashSet<Symbol>? closed) =>
        new(specs, listedOnly, maxSymbols) { Funds = funds, Closed = closed?.Count > 0 ? closed : null };
}
