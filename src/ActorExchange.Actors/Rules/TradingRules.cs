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

    public int MaxSymbols => maxSymbols;

    public bool HasLongSymbols => listed.Keys.Any(symbol => symbol.IsLong);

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

    public TradingRules Within(Partition partition) => partition.Count == 1
        ? this
        : new(listed.Where(instrument => partition.Holds(instrument.Key)).ToDictionary(), listedOnly, maxSymbols);

    public bool Allows(Symbol symbol) => !listedOnly || listed.ContainsKey(symbol);

    public InstrumentSpec For(Symbol symbol) => listed.TryGetValue(symbol, out var spec)
        ? spec
        : InstrumentSpec.Default;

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
        return new TradingRules(funded, listedOnly, maxSymbols) { Funds = funds };
    }
}
