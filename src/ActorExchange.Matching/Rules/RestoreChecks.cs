using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching.Rules;

/// <summary>What a saved order must satisfy to be put back in a book.</summary>
internal static class RestoreChecks
{
    /// <summary>Null if the order fits.</summary>
    public static string? WhyNot(in OpenOrder open, in EntryChecks checks, TradingPhase phase, bool hasExpired)
    {
        var order = open.Order;
        return checks.OfTerms(order, replacedQuantity: 0, phase == TradingPhase.Call) switch
        {
            Reason.Quantity => "its quantity is outside the book's limits",
            Reason.Price => "its price or stop is outside the book's band",
            Reason.Options => "its options contradict each other",
            _ when checks.Orders.Find(order.Key) != Slot.None => "it is already open",
            _ when hasExpired => "it has expired",
            _ when open.Trailed is { } trailed && (!order.HasTrail || trailed == long.MinValue) =>
                "it cannot trail that price",
            _ when open.IsWaiting => WhyNotWaiting(open),
            _ => WhyNotResting(open, checks, phase),
        };
    }

    private static string? WhyNotWaiting(in OpenOrder open)
    {
        if (!open.Order.IsStop)
            return "it waits without a stop";
        return open.Shown != 0 || open.Executions != 0 ? "a waiting stop shows nothing and has not traded" : null;
    }

    private static string? WhyNotResting(in OpenOrder open, in EntryChecks checks, TradingPhase phase)
    {
        var order = open.Order;
        if (order.IsStop || !(order.CanRest || (phase == TradingPhase.Call && order.CanJoinCall)))
            return "an order of its kind cannot rest";
        if (order.Price is null)
            return open.Shown != 0 || open.Executions != 0 ? "a market order shows nothing and has not traded" : null;
        long slice = order.SliceOf(order.Quantity);
        if (open.Shown < (order.Show is null ? slice : 1) || open.Shown > slice)
            return "it cannot show that quantity";
        if (open.Executions < 0)
            return "its count of executions is negative";
        return phase == TradingPhase.Continuous && checks.WouldCross(order) ? "it would cross the book" : null;
    }
}
