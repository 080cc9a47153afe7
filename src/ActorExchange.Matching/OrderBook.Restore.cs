using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

// Rebuilding a book from its open orders.
public sealed partial class OrderBook
{
    /// <summary>Puts an order back, behind those already at its price, without calling any listener.</summary>
    /// <remarks>
    /// To copy a book, restore its <see cref="Orders"/> in order into a new one with the same limits, set
    /// <see cref="LastPrice"/> and <see cref="IsHalted"/>, and <see cref="AdvanceTo"/> the same time. The two then
    /// behave identically.
    /// </remarks>
    /// <exception cref="ArgumentException">The order does not fit this book, which is left as it was.</exception>
    public void Restore(in OpenOrder order)
    {
        if (WhyNotRestorable(order) is { } cause)
        {
            var (account, id) = order.Order.Key;
            throw new ArgumentException($"Order {id} of account {account} cannot be restored: {cause}.", nameof(order));
        }

        var depth = DepthListener;
        DepthListener = null;
        if (order.IsWaiting)
            StoreStop(order.Order);
        else
            Rest(order.Order, order.Order.Quantity, order.Shown, order.Executions);
        DepthListener = depth;
    }

    private string? WhyNotRestorable(in OpenOrder open)
    {
        var order = open.Order;
        return CheckTerms(order, replacedQuantity: 0) switch
        {
            Reason.Quantity => "its quantity is outside the book's limits",
            Reason.Price => "its price or stop is outside the book's band",
            Reason.Options => "its options contradict each other",
            _ when index.Find(order.Key, orders) != Slot.None => "it is already open",
            _ when HasExpired(order) => "it has expired",
            _ when open.IsWaiting => WhyNotWaiting(open),
            _ => WhyNotResting(open),
        };
    }

    private static string? WhyNotWaiting(in OpenOrder open)
    {
        if (open.Order.Stop is null)
            return "it waits without a stop";
        return open.Shown != 0 || open.Executions != 0 ? "a waiting stop shows nothing and has not traded" : null;
    }

    private string? WhyNotResting(in OpenOrder open)
    {
        var order = open.Order;
        if (!CanRest(order) || order.Stop is not null)
            return "an order of its kind cannot rest";
        if (open.Shown < (order.Show is null ? order.Quantity : 1) || open.Shown > SliceOf(order.Quantity, order.Show))
            return "it cannot show that quantity";
        if (open.Executions < 0)
            return "its count of executions is negative";
        return WouldCross(order) ? "it would cross the book" : null;
    }
}
