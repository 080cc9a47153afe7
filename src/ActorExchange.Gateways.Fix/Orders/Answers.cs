using System.Globalization;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Orders;

/// <summary>Writes execution reports and cancel rejects.</summary>
internal sealed class Answers(Counters state)
{
    public const string NoOrderId = "NONE";
    public const string UsedClOrdId = "ClOrdID is already used: give each request a new one";

    // FIX 4.4 gives every status report this ExecID, since it tells of no event.
    private const string StatusExecId = "0";

    public static int OrdRejReasonOf(Reason reason) => reason switch
    {
        Reason.Symbol => OrdRejReason.UNKNOWN_SYMBOL,
        Reason.Halted or Reason.Closed => OrdRejReason.EXCHANGE_CLOSED,
        Reason.Capacity or Reason.Funds or Reason.OpenOrders or Reason.OrderValue or Reason.Rate =>
            OrdRejReason.ORDER_EXCEEDS_LIMIT,
        Reason.Options or Reason.Auction => OrdRejReason.UNSUPPORTED_ORDER_CHARACTERISTIC,
        Reason.Quantity => OrdRejReason.INCORRECT_QUANTITY,
        _ => OrdRejReason.OTHER,
    };

    /// <summary>The word that programs match, and then the sentence that people read.</summary>
    public static string CauseOf(Report rejection, FixOrder order)
    {
        var cause = $"{ReasonText.Of(rejection.Reason)}: {rejection.Explanation}";

        // The exchange speaks of the open quantity, which is not the number that the client sent.
        return rejection.Reason == Reason.Quantity && order.CumQty > 0
            ? $"{cause} (OrderQty less the {FixFields.Format(order.CumQty)} already filled)"
            : cause;
    }

    public static Message CancelReject(OrderRequest request, FixOrder? order, int reason, string text) =>
        FixFields.NewMessage(MsgType.ORDER_CANCEL_REJECT)
            .Via(request.Route ?? order?.Route)
            .With(Tags.OrderID, OrderIdOf(order))
            .With(Tags.ClOrdID, request.ClOrdId)
            .With(Tags.OrigClOrdID, order?.ClOrdId ?? request.OrigClOrdId)
            .With(Tags.OrdStatus, order?.Status ?? OrdStatus.REJECTED)
            .With(Tags.CxlRejResponseTo, request.Kind == RequestKind.Cancel ? '1' : '2')
            .With(Tags.CxlRejReason, reason)
            .With(Tags.Text, text);

    /// <summary>The status report that says that there is no such order.</summary>
    public static Message NoOrder(string symbol, char side, string text) => FixFields
        .NewMessage(MsgType.EXECUTION_REPORT)
        .With(Tags.OrderID, NoOrderId)
        .With(Tags.ExecID, StatusExecId)
        .With(Tags.ExecType, ExecType.ORDER_STATUS)
        .With(Tags.OrdStatus, OrdStatus.REJECTED)
        .With(Tags.OrdRejReason, OrdRejReason.UNKNOWN_ORDER)
        .With(Tags.Symbol, symbol)
        .With(Tags.Side, side)
        .With(Tags.LastQty, 0)
        .With(Tags.LastPx, 0)
        .With(Tags.LeavesQty, 0)
        .With(Tags.CumQty, 0)
        .With(Tags.AvgPx, 0)
        .With(Tags.Text, text);

    /// <summary>An execution report of the order as it is now.</summary>
    public Message Execution(FixOrder order, char type, DateTimeOffset time) => FixFields
        .NewMessage(MsgType.EXECUTION_REPORT)
        .Via(order.Route)
        .With(Tags.OrderID, OrderIdOf(order))
        .With(Tags.ClOrdID, order.ClOrdId)
        .With(Tags.ExecID, type == ExecType.ORDER_STATUS ? StatusExecId : $"{state.ExecIdPrefix}-{++state.Executions}")
        .With(Tags.ExecType, type)
        .With(Tags.OrdStatus, order.Status)
        .With(Tags.Account, order.Terms.Account)
        .With(Tags.Symbol, order.Terms.Symbol)
        .With(Tags.Side, order.Terms.Side)
        .With(Tags.OrdType, order.Terms.Type)
        .With(Tags.OrderQty, order.Terms.Quantity)
        .With(Tags.Price, order.Terms.Price)
        .With(Tags.StopPx, order.Terms.StopPx)
        .With(Tags.TimeInForce, order.Terms.Duration)
        .With(Tags.ExpireTime, order.Terms.Until)
        .With(Tags.MaxFloor, order.Terms.MaxFloor)
        .With(Tags.MinQty, order.Terms.MinQty)
        .With(Tags.PegOffsetValue, order.Terms.PegOffset)
        .With(Tags.ExecInst, order.Terms.ExecInst)
        .With(Tags.WorkingIndicator, WorkingIndicatorOf(order))
        .With(Tags.LastQty, 0)
        .With(Tags.LastPx, 0)
        .With(Tags.LeavesQty, order.LeavesQty)
        .With(Tags.CumQty, order.CumQty)
        .With(Tags.AvgPx, order.AveragePrice())
        .With(Tags.TransactTime, time);

    public Message Rejection(FixOrder order, int reason, string text, DateTimeOffset time) =>
        Execution(order, ExecType.REJECTED, time).With(Tags.OrdRejReason, reason).With(Tags.Text, text);

    private static string? WorkingIndicatorOf(FixOrder order) =>
        !order.Terms.Waits() || order.Status != OrdStatus.NEW ? null
        : order.Stage == OrderStage.Waiting ? "N" : "Y";

    // A pending order's id may yet turn out to be taken.
    private static string OrderIdOf(FixOrder? order) =>
        order is { Id: { } id, Stage: not OrderStage.Pending } ? id.ToString(CultureInfo.InvariantCulture) : NoOrderId;
}
