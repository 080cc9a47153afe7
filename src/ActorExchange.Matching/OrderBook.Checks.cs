using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

// What an order must satisfy to enter. Nothing here changes the book.
public sealed partial class OrderBook
{
    // Bounds the trades that one iceberg can turn a single incoming order into.
    internal const int MaxIcebergSlices = 1000;

    private readonly long minPrice;
    private readonly long maxPrice;
    private readonly long maxQuantity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Reason CheckNew(in Order order)
    {
        if (IsHalted)
            return Reason.Halted;
        if (index.Find(order.Key, orders) != Slot.None)
            return Reason.DuplicateId;
        var rejection = CheckTerms(order, replacedQuantity: 0);
        if (rejection != Reason.None)
            return rejection;

        // Only a new order: fills and modifies may leave an iceberg smaller than its slice.
        return order.Show > order.Quantity ? Reason.Options : CheckPostOnly(order);
    }

    private Reason CheckModified(in Order order, long replacedQuantity)
    {
        if (IsHalted)
            return Reason.Halted;
        var rejection = CheckTerms(order, replacedQuantity);
        return rejection != Reason.None ? rejection : CheckPostOnly(order);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Reason CheckTerms(in Order order, long replacedQuantity)
    {
        if (order.Quantity <= 0 || order.Quantity > maxQuantity || CouldOverflow(order, replacedQuantity))
            return Reason.Quantity;
        if (IsOutsideBand(order.Price) || IsOutsideBand(order.Stop))
            return Reason.Price;
        return OptionsAgree(order) ? Reason.None : Reason.Options;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Reason CheckPostOnly(in Order order) =>
        order.PostOnly && WouldCross(order) ? Reason.WouldCross : Reason.None;

    // Every other total is a part of its side's, so this one check keeps them all safe.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CouldOverflow(in Order order, long replacedQuantity) =>
        order.Quantity - replacedQuantity > long.MaxValue - openQuantity[order.Side]
        && (CanRest(order) || order.Stop is not null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOutsideBand(long? price) => price is { } ticks && (ticks < minPrice || ticks > maxPrice);

    private bool WouldCross(in Order order) => ladders[order.Side.Opposite()].BestWithin(LimitOf(order)) != Slot.None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool OptionsAgree(in Order order)
    {
        if (order.Side > Side.Sell
            || order.TimeInForce > TimeInForce.FillOrKill
            || order.SelfTradePrevention > SelfTradePrevention.CancelBoth)
        {
            return false;
        }

        if (order.PostOnly && (!CanRest(order) || order.Stop is not null))
            return false;
        return order.Show is not { } show || (CanRest(order) && show > (order.Quantity - 1) / MaxIcebergSlices);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool CanRest(in Order order) =>
        order.Price is not null && order.TimeInForce == TimeInForce.GoodTillCancel;
}
