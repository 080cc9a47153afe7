using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Checking;

/// <summary>The checker's own book: two sorted sets, with nothing in common with the engine's.</summary>
internal sealed class PlainBook(Ticker symbol)
{
    private const int OrdersShown = 5;

    private static readonly Comparer<SentOrder> Priority = Comparer<SentOrder>.Create((left, right) =>
        left.Price == right.Price ? left.Arrival.CompareTo(right.Arrival)
        : left.IsBuy ? right.Price.CompareTo(left.Price)
        : left.Price.CompareTo(right.Price));

    private readonly SortedSet<SentOrder> buys = new(Priority);
    private readonly SortedSet<SentOrder> sells = new(Priority);

    /// <summary>The orders that <paramref name="order"/> could trade with, best first.</summary>
    public SortedSet<SentOrder> Opposite(SentOrder order) => order.IsBuy ? sells : buys;

    public void Add(SentOrder order)
    {
        (order.IsBuy ? buys : sells).Add(order);
        order.IsResting = true;
    }

    public void Remove(SentOrder order)
    {
        (order.IsBuy ? buys : sells).Remove(order);
        order.IsResting = false;
    }

    public override string ToString() =>
        $"book {symbol}, best first:\n  sells: {Describe(this.sells)}\n  buys:  {Describe(this.buys)}";

    private static string Describe(SortedSet<SentOrder> side) => side.Count == 0
        ? "none"
        : string.Join(", ", side.Take(OrdersShown).Select(order => $"{order.Open} at {order.Price} (id {order.Id})"))
            + (side.Count > OrdersShown ? $" and {side.Count - OrdersShown} more" : "");
}
