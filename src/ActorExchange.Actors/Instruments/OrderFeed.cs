using System.Runtime.InteropServices;
using ActorExchange.Matching;
using ActorExchange.Matching.Storage;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

/// <summary>
/// One instrument's order-by-order feed. It exists only while someone subscribes, and numbers the shown orders from
/// then on. Each slice of an iceberg is an order of its own to it, so that no number tells of what is hidden.
/// </summary>
internal sealed class OrderFeed
{
    // Amounts rather than the book's units, which a change of the lot changes.
    private readonly Dictionary<OrderKey, (long Number, Amount Quantity)> shown = [];
    private readonly BookReporter reporter;
    private long lastNumber;

    // The parties to the latest trade, until the book has said what each has left.
    private (OrderKey? Resting, OrderKey? Other) trading;

    public OrderFeed(BookReporter reporter, BookView book)
    {
        this.reporter = reporter;
        foreach (var open in ShownIn(book))
            shown.Add(open.Order.Key, (++lastNumber, reporter.Spec.QuantityOut(open.Shown)));
    }

    /// <summary>Writes the rows of a snapshot.</summary>
    public void Describe(BookView book)
    {
        foreach (var (order, _, _, _) in ShownIn(book))
        {
            var (number, quantity) = shown[order.Key];
            reporter.AddWhole(Arrival(order.Key, number, order.Side, order.Price.GetValueOrDefault(), quantity));
        }
    }

    /// <param name="resting">The order that was in the book.</param>
    /// <param name="other">In an auction the other was there too.</param>
    public void OnTrade(OrderKey resting, OrderKey? other) => trading = (resting, other);

    /// <inheritdoc cref="IQueueListener.Shows"/>
    public void Shows(OrderKey key, Side side, long price, long quantity)
    {
        var (spec, isFill) = (reporter.Spec, key == trading.Resting || key == trading.Other);
        if (isFill)
            trading = key == trading.Resting ? (null, trading.Other) : default;
        var now = spec.QuantityOut(quantity);
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(shown, key, out var isKnown);
        if (!isKnown && quantity > 0)
        {
            known.Number = ++lastNumber;
            reporter.AddWhole(Arrival(key, known.Number, side, price, now));
        }
        else if (isKnown && known.Quantity != now)
        {
            var row = reporter.MarketRow(
                isFill ? PackedReport.OrderFilled : quantity > 0 ? PackedReport.OrderReduced
                    : PackedReport.OrderRemoved);
            (row.ExecutionId, row.Quantity, row.IncomingAccount) = (known.Number, now, PackedReport.Hidden);
            row.Open = spec.QuantityOut(spec.QuantityIn(known.Quantity) - quantity);
            reporter.AddWhole(row);
        }
        known.Quantity = now;
        if (quantity == 0)
            shown.Remove(key);
    }

    private static IEnumerable<OpenOrder> ShownIn(BookView book) => book.Orders().Where(open => open.Shown > 0);

    private PackedReport Arrival(OrderKey key, long number, Side side, long price, Amount quantity) =>
        reporter.MarketRow(PackedReport.OrderAdded) with
        {
            ExecutionId = number,
            Side = side,
            Price = reporter.Spec.PriceOut(price),
            Quantity = quantity,
            IncomingAccount = key.Account,
            IncomingId = key.Id,
        };
}
