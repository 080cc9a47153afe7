using ActorExchange.Actors.Access;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Matching.Rules;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

/// <summary>An instrument's part of a snapshot.</summary>
internal static class BookState
{
    public static Memory<byte> Save(Listing listing, Book book, RecentTrades trades, TradingDay day)
    {
        var (spec, writer) = (listing.Spec, new ByteWriter(64 + (24 * book.View.Count)));
        writer.Symbol(listing.Symbol);
        writer.Flag(book.IsHalted);
        writer.Amount(spec.PriceOut(book.LastPrice));
        trades.Save(writer);
        writer.Signed(book.View.Count);
        foreach (var open in book.View.Orders())
        {
            var (order, shown, executions, isWaiting) = open;
            writer.Signed(order.Key.Account);
            CommandCodec.Write(writer, spec.OrderOut(order));
            writer.Amount(spec.QuantityOut(shown));
            writer.Signed(executions);
            writer.Flag(isWaiting);
            if (order.HasTrail)
                writer.Amount(spec.PriceOut(open.Trailed));
        }
        day.Save(writer, book);
        return writer.Written;
    }

    /// <summary>Reads what follows the symbol into an empty book.</summary>
    public static void Load(
        ref ByteReader reader, Listing listing, Book book, RecentTrades trades, TradingDay day, Func<Order, int> seat)
    {
        var spec = listing.Spec;
        book.IsHalted = reader.Flag();
        book.LastPrice = spec.PriceIn(reader.Amount()) is not Amount.OffStep and var last ? last : null;
        trades.Load(ref reader);

        // The real phase comes after the orders, and only a call takes back every kind.
        book.Phase = TradingPhase.Call;
        for (var left = reader.Count(); left > 0; left--)
        {
            var account = reader.Count();
            CommandCodec.Read(ref reader, out var saved);
            var order = spec.OrderIn(saved with { Account = account });
            var open = new OpenOrder(order, spec.QuantityIn(reader.Amount()), reader.Signed(), reader.Flag())
            {
                Trailed = order.HasTrail && reader.Amount() is { IsPresent: true } price ? spec.PriceIn(price) : null,
            };
            if (book.WhyNotRestore(open) is not null)
                throw Conflict(listing.Symbol, saved);
            book.Restore(open, seat(order));
        }
        day.Load(ref reader, book);
    }

    public static SettingsException Conflict(Symbol symbol, in PackedCommand saved)
    {
        var price = saved.Price.IsPresent ? $"at {saved.Price}"
            : saved.Stop.IsPresent ? $"with stop {saved.Stop}"
            : "at market";
        return new SettingsException(
            $"the settings of {symbol} conflict with open order {saved.Id} ({saved.Quantity} {price}), which is off"
            + " the new tick or lot, or outside the new limits: cancel it under the old settings first");
    }
}
