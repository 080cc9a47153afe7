using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Orders;

// From the account's reports to FIX's. The stream also holds other clients' orders, and their answers about ours.
internal sealed partial class OrderDesk
{
    /// <param name="report">The account's next report.</param>
    /// <param name="answered">The attempt that it is the first answer to, if any.</param>
    public void Apply(Report report, Attempt? answered)
    {
        if (store.FindById(report.OrderId) is { } order)
        {
            var attempt = attempts.GetValueOrDefault(order.Number);
            var isOurs = attempt is not null && (attempt == answered || Fulfils(report, attempt, order));
            if (isOurs ? Answer(attempt!, order, report) : order.Stage != OrderStage.Pending)
                Follow(order, report);
            store.Save(order);
        }

        // A trade with itself is one report, and two fills.
        if (report.IncomingId is not null
            && store.FindById(report.RestingId) is { Stage: not OrderStage.Pending } resting)
        {
            Fill(resting, report);
            store.Save(resting);
        }
    }

    // A refusal that is not known to be ours is passed over: it changed nothing, so the request can be sent again.
    private static bool Fulfils(Report report, Attempt attempt, FixOrder order) => attempt.Request.Kind switch
    {
        _ when report.Kind == ReportKind.Cancelled => attempt.Request.Ends(order),
        _ when !attempt.IsInDoubt => false,
        RequestKind.Replace => report.Kind == ReportKind.Modified
            && (report.Price, order.CumQty + report.Open) == attempt.Request.Target(order),
        RequestKind.Cancel => false,
        _ => report.Kind is ReportKind.Rested or ReportKind.Traded or ReportKind.Waiting or ReportKind.Removed
            && (report.Symbol, report.Side) == (order.Terms.Symbol, order.Terms.ExchangeSide),
    };

    /// <summary>Returns whether the report has more to tell.</summary>
    private bool Answer(Attempt attempt, FixOrder order, Report report)
    {
        switch (report.Kind)
        {
            case ReportKind.Rejected when report.Reason == Reason.DuplicateId:
                // Another client of the account has used the id, and may use its neighbours.
                state.NextOrderId = Counters.RandomOrderId();
                order.Id = state.NextOrderId--;
                due.Enqueue(attempt);
                return false;
            case ReportKind.ModifyRejected when (attempt.Command as ModifyOrder)?.IfOpen != order.LeavesQty:
                due.Enqueue(attempt);
                return false;
            case ReportKind.ModifyRejected or ReportKind.CancelRejected:
                return report.Reason == Reason.UnknownOrder
                    ? Fail(attempt, order, CxlRejReason.TOO_LATE_TO_CANCEL, TooLate)
                    : Fail(attempt, order, CxlRejReason.OTHER, Answers.CauseOf(report, order));
            case ReportKind.Rejected:
                order.Stage = OrderStage.Rejected;
                var (code, text) = (Answers.OrdRejReasonOf(report.Reason), Answers.CauseOf(report, order));
                outbox.Send(answers.Rejection(order, code, text, report.Time));
                break;
            case ReportKind.Cancelled when attempt.Request.ClOrdId is null:
                Remove(order, report, attempt.Request.Mass is null ? ReasonText.Of(Reason.Disconnect) : "mass cancel");
                break;
            case ReportKind.Cancelled or ReportKind.Modified:
                Confirm(attempt.Request, order, report);
                break;
            default:
                order.Stage = report.Kind == ReportKind.Waiting ? OrderStage.Waiting : OrderStage.Working;
                outbox.Send(answers.Execution(order, ExecType.NEW, report.Time));
                End(attempt, isDone: true);
                return true;
        }
        End(attempt, isDone: true);
        return false;
    }

    private void Confirm(OrderRequest request, FixOrder order, Report report)
    {
        var previous = order.ClOrdId;
        store.Rename(order, request.Number, request.ClOrdId!);
        order.Route = request.Route ?? order.Route;
        order.Terms = order.Terms with { Side = request.Side ?? order.Terms.Side };
        if (request.Kind == RequestKind.Cancel)
            order.Stage = OrderStage.Cancelled;
        else if (report.Kind == ReportKind.Cancelled)
            order.EndAtCumQty();
        else
            Resize(order, report);
        var type = request.Kind == RequestKind.Cancel ? ExecType.CANCELED : ExecType.REPLACED;
        outbox.Send(answers.Execution(order, type, report.Time).With(Tags.OrigClOrdID, previous));
    }

    private void Follow(FixOrder order, Report report)
    {
        switch (report.Kind)
        {
            case ReportKind.Traded:
                Fill(order, report);
                break;
            case ReportKind.Cancelled or ReportKind.Removed:
                var isByHand = report.Reason == Reason.None;
                Remove(order, report, isByHand ? "cancelled outside this session" : ReasonText.Of(report.Reason));
                break;
            case ReportKind.Triggered:
                order.Stage = OrderStage.Working;
                outbox.Send(Restatement(order, report, ExecRestatementReason.MARKET_OPTION, "triggered"));
                break;
            case ReportKind.Modified:
                Resize(order, report);
                outbox.Send(
                    Restatement(order, report, ExecRestatementReason.VERBAL_CHANGE, "modified outside this session"));
                break;
        }
    }

    private static void Resize(FixOrder order, Report report) =>
        order.Terms = order.Terms with { Price = report.Price, Quantity = order.CumQty + report.Open };

    private Message Restatement(FixOrder order, Report report, int reason, string text) =>
        answers.Execution(order, ExecType.RESTATED, report.Time)
            .With(Tags.ExecRestatementReason, reason)
            .With(Tags.Text, text);

    private void Fill(FixOrder order, Report trade)
    {
        var liquidity = trade.RestingId == (ulong)order.Id!
            ? LastLiquidityInd.ADDED_LIQUIDITY
            : LastLiquidityInd.REMOVED_LIQUIDITY;
        order.Fill(trade.Price!.Value, trade.Quantity);
        outbox.Send(answers.Execution(order, ExecType.TRADE, trade.Time)
            .With(Tags.LastPx, trade.Price)
            .With(Tags.LastQty, trade.Quantity)
            .With(Tags.LastLiquidityInd, liquidity));
    }

    private void Remove(FixOrder order, Report report, string cause)
    {
        var isExpiry = report.Reason == Reason.Expired;
        order.Stage = isExpiry ? OrderStage.Expired : OrderStage.Cancelled;
        outbox.Send(answers.Execution(order, isExpiry ? ExecType.EXPIRED : ExecType.CANCELED, report.Time)
            .With(Tags.Text, cause));
    }
}
