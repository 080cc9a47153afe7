using ActorExchange.Actors.Rules;
using ActorExchange.Matching.Rules;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

/// <summary>A book's orders under new terms: a book of those that fit, each in its old place, and the others.</summary>
internal sealed class Refit
{
    /// <param name="old">It is left as it is.</param>
    /// <param name="from">Its terms.</param>
    /// <param name="to">The new ones.</param>
    /// <param name="bookFor">Makes an empty book.</param>
    /// <param name="isClosed">Whether the instrument takes no orders at all.</param>
    public Refit(
        Book old, InstrumentSpec from, InstrumentSpec to, Func<InstrumentSpec, Book> bookFor, bool isClosed = false)
    {
        var mayStay = !isClosed && Funding.HaveSameAssets(from.Funding, to.Funding);
        Book = old;
        if (mayStay && (from.Tick, from.Lot, from.Limits) == (to.Tick, to.Lot, to.Limits))
            return;

        // The last price goes with a delisting, or if a new tick cannot express it. The next trade sets it again.
        Book = bookFor(to);
        Book.Phase = old.Phase;
        Book.IsHalted = old.IsHalted && !isClosed;
        var last = to.PriceIn(from.PriceOut(old.LastPrice));
        Book.LastPrice = isClosed || last == Amount.OffStep ? null : last;
        foreach (var (open, slot) in old.View.Orders().Zip(old.View.Slots()))
        {
            var (order, shown) = (to.OrderIn(from.OrderOut(open.Order)), to.QuantityIn(from.QuantityOut(open.Shown)));
            long? trailed = open.Trailed is { } ticks ? to.PriceIn(from.PriceOut(ticks)) : null;
            var converted = open with { Order = order, Shown = shown, Trailed = trailed };
            if (mayStay && Book.WhyNotRestore(converted) is null)
                Book.Restore(converted, slot);
            else
                Misfits.Add(slot);
        }
    }

    public Book Book { get; }

    /// <summary>Slots of the old book.</summary>
    public List<int> Misfits { get; } = [];
}
