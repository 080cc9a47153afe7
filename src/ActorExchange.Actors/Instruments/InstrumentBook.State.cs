using ActorExchange.Actors.Registry;
using ActorExchange.Actors.Settings;
using ActorExchange.Matching;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

// The book as bytes. They hold exact decimals rather than ticks, so a change of tick or lot is a save and a load.
internal sealed partial class InstrumentBook
{
    public static InstrumentBook Load(ReadOnlySpan<byte> state, TradingRules rules, Expiries expiries, int number)
    {
        var reader = new ByteReader(state);
        var symbol = reader.Symbol();
        var instrument = new InstrumentBook(symbol, rules.For(symbol));
        instrument.Load(ref reader, (key, until) => expiries.Add(key, until, number));
        return instrument;
    }

    private Memory<byte> Save()
    {
        var writer = new ByteWriter(64 + (24 * book.Count));
        writer.Symbol(Symbol);
        writer.Flag(book.IsHalted);
        writer.Amount(spec.PriceOut(book.LastPrice));
        reporter.Trades.Save(writer);
        writer.Signed(book.Count);
        foreach (var (order, shown, executions, isWaiting) in book.Orders())
        {
            writer.Signed(order.Key.Account);
            CommandCodec.Write(writer, spec.OrderOut(order));
            writer.Amount(spec.QuantityOut(shown));
            writer.Signed(executions);
            writer.Flag(isWaiting);
        }
        return writer.Written;
    }

    private void Load(ref ByteReader reader, Action<OrderKey, long>? expires)
    {
        book.IsHalted = reader.Flag();

        // A last price that a new tick cannot express is forgotten; the next trade sets it again.
        book.LastPrice = spec.PriceIn(reader.Amount()) is not Amount.OffStep and var last ? last : null;
        reporter.Trades.Load(ref reader);
        for (var left = reader.Count(); left > 0; left--)
        {
            var account = reader.Count();
            CommandCodec.Read(ref reader, out var saved);
            var order = spec.OrderIn(saved with { Account = account });
            Restore(new OpenOrder(order, spec.QuantityIn(reader.Amount()), reader.Signed(), reader.Flag()), saved);
            if (order.Until is { } until)
                expires?.Invoke(order.Key, until);
        }
    }

    private void Restore(in OpenOrder order, in PackedCommand saved)
    {
        try
        {
            book.Restore(order);
        }
        catch (ArgumentException)
        {
            var price = saved.Price.IsPresent ? $"at {saved.Price}" : $"with stop {saved.Stop}";
            throw new SettingsException(
                $"the settings of {Symbol} conflict with open order {saved.Id} ({saved.Quantity} {price}), which is off"
                + " the new tick or lot, or outside the new limits: cancel it under the old settings first");
        }
    }

    private void Apply(TradingRules rules)
    {
        if (book.Count > 0 && !rules.Allows(Symbol))
        {
            throw new SettingsException(
                $"{Symbol} is no longer listed, but has open orders ({book.Count}):"
                + " cancel them under the old settings first");
        }
        if (rules.For(Symbol) == spec)
            return;

        var reader = new ByteReader(Save().Span);
        reader.Symbol();
        reporter.Spec = spec = rules.For(Symbol);
        book = new OrderBook(reporter, spec.Limits);
        Load(ref reader, expires: null);
    }
}
