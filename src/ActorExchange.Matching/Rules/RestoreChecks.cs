using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching.Rules;

/// <summary>What a saved order must satisfy to be put back in a book.</summary>
internal static class RestoreChecks
{
    /// <summary>Null if the order fits.</summary>
    public static string? WhyNot(in OpenOrder open, in EntryChecks checks, OrderStore orders, bool hasExpired)
    {
        var order = open.Order;
        return checks.OfTerms(order, replacedQuantity: 0) switch
        {
            Reason.Quantity => "its quantity is outside the book's limits",
            Reason.Price => "its price or stop is outside the book's band",
            Reason.Options => "its options contradict each other",
            _ when orders.Find(order.Key) != Slot.None => "it is already open",
            _ when hasExpired => "it has expired",
            _ when open.IsWaiting => WhyNotWaiting(open),
            _ => WhyNotResting(open, checks),
        };
    }

    private static string? WhyNotWaiting(in OpenOrder open)
    {
        if (open.Order.Stop is null)
            return "it waits without a stop";
        return open.Shown != 0 || open.Executions != 0 ? "a waiting stop shows nothing and has not traded" : null;
    }

    private static string? WhyNotResting(in OpenOrder open, in EntryChecks checks)
    {
        var order = open.Order;
        if (!order.CanRest || order.Stop is not null)
            return "an order of its kind cannot rest";
        if (open.Shown < (order.Show is null ? order.Quantity : 1) || open.Shown > order.SliceOf(order.Quantity))
            return "it cannot show that quantity";
        if (open.Executions < 0)
            return "its count of executions is negative";
        return checks.WouldCross(order) ? "it would cross the book" : null;
    }
}
