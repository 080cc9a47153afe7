using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching.Rules;

/// <summary>What an order must satisfy to enter. Nothing here changes the book.</summary>
internal readonly struct EntryChecks(BookLimits limits, OrderStore orders)
{
    /// <summary>Bounds the trades that one iceberg can turn a single incoming order into.</summary>
    public const int MaxIcebergSlices = 1000;

    private readonly long minPrice = limits.MinPrice, maxPrice = limits.MaxPrice, maxQuantity = limits.MaxQuantity;

    public OrderStore Orders => orders;

    /// <summary>The first way in which an order's options contradict each other, if any.</summary>
    public static FaultKind ConflictIn(in Order order) => order switch
    {
        { TimeInForce: TimeInForce.ImmediateOrCancel | TimeInForce.FillOrKill } => FaultKind.IocWithFok,
        { Side: > Side.Sell } or { TimeInForce: > TimeInForce.FillOrKill } => FaultKind.UnknownChoice,
        { SelfTradePrevention: > SelfTradePrevention.CancelBoth } => FaultKind.UnknownChoice,
        { PostOnly: true, Price: null } => FaultKind.PostOnlyMarket,
        { PostOnly: true, CanRest: false } => FaultKind.PostOnlyImmediate,
        { PostOnly: true, IsStop: true } => FaultKind.PostOnlyStop,
        { Show: not null, Price: null } => FaultKind.IcebergMarket,
        { Show: not null, CanRest: false } => FaultKind.IcebergImmediate,
        { Hidden: true, Price: null } => FaultKind.HiddenMarket,
        { Hidden: true, CanRest: false } => FaultKind.HiddenImmediate,
        { Hidden: true, Show: not null } => FaultKind.HiddenIceberg,
        { HasMinimum: true } and ({ CanRest: true } or { TimeInForce: TimeInForce.FillOrKill }) =>
            FaultKind.MinimumWithoutIoc,
        { Minimum: { } least } when least < 1 || least > order.Quantity => FaultKind.MinimumOutOfRange,
        { HasTrail: true, Stop: not null } => FaultKind.TrailWithStop,
        { HasSpend: true, IsMarketBuy: false } => FaultKind.SpendOnOtherOrder,
        { Show: { } show } when show <= (order.Quantity - 1) / MaxIcebergSlices => FaultKind.TooManySlices,
        _ => FaultKind.None,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reason OfNew(in Order order, bool isInCall, bool hasClose)
    {
        var rejection = OfTerms(order, replacedQuantity: 0, isInCall);
        if (rejection != Reason.None)
            return rejection;

        // Only a new order: fills and modifies may leave an iceberg smaller than its slice.
        return order.Show > order.Quantity || (order.Day && !hasClose) ? Reason.Options
            : !isInCall ? OfPostOnly(order)
            : order.IsStop || (order.CanJoinCall && !order.PostOnly) ? Reason.None
            : Reason.Auction;
    }

    public Reason OfModified(in Order order, long replacedQuantity, bool isInCall) =>
        OfTerms(order, replacedQuantity, isInCall) is not Reason.None and var rejection ? rejection
        : isInCall ? Reason.None
        : OfPostOnly(order);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reason OfTerms(in Order order, long replacedQuantity, bool isInCall)
    {
        if (order.Quantity <= 0 || order.Quantity > maxQuantity || CouldOverflow(order, replacedQuantity, isInCall))
            return Reason.Quantity;
        if (order.HasSpend && order.Spend < 0)
            return Reason.Quantity;
        if (IsOutsideBand(order.Price) || IsOutsideBand(order.Stop) || (order.HasTrail && order.Trail <= 0))
            return Reason.Price;
        return CannotConflict(order) || ConflictIn(order) == FaultKind.None ? Reason.None : Reason.Options;
    }

    public bool WouldCross(in Order order) =>
        orders.LadderOf(order.Side.Opposite()).BestWithin(order.Limit) != Slot.None;

    // Most orders have no option, and this spares them the list of conflicts.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool CannotConflict(in Order order) =>
        ((int)order.Side >> 1 | (int)order.TimeInForce >> 1 | (int)order.SelfTradePrevention | (int)order.Flags) == 0
        && order.Show is null && !(order.HasSpend | order.HasMinimum | order.HasTrail);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Reason OfPostOnly(in Order order) => order.PostOnly && WouldCross(order) ? Reason.WouldCross : Reason.None;

    // Every other total is a part of its side's, so this one check keeps them all safe.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CouldOverflow(in Order order, long replacedQuantity, bool isInCall) =>
        order.Quantity - replacedQuantity > long.MaxValue - orders.OpenQuantityOf(order.Side)
        && (order.CanRest || order.IsStop || (isInCall && order.CanJoinCall));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOutsideBand(long? price) => price is { } ticks && (ticks < minPrice || ticks > maxPrice);
}
