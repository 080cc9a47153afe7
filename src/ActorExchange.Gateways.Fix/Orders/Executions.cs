using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;
using QuickFix;
using QuickFix.Fields;
using static QuickFix.Fields.LastLiquidityInd;

namespace ActorExchange.Gateways.Fix.Orders;

/// <summary>Changes an order as the exchange reports, and tells the counterparty.</summary>
internal sealed class Executions(OrderStore store, Answers answers, Outbox outbox)
{
    public void Accept(FixOrder order, Report report)
    {
        order.Stage = report.Kind == ReportKind.Waiting ? OrderStage.Waiting : OrderStage.Working;
        outbox.Send(answers.Execution(order, ExecType.NEW, report.Time));
        Follow(order, report);
    }

    public void Reject(FixOrder order, Report report)
    {
        order.Stage = OrderStage.Rejected;
        var (code, text) = (Answers.OrdRejReasonOf(report.Reason), Answers.CauseOf(report, order));
        outbox.Send(answers.Rejection(order, code, text, report.Time));
    }

    public void Confirm(OrderRequest request, FixOrder order, Report report)
    {
        if (request.ClOrdId is null)
        {
            Remove(order, report, request.Mass is null ? ReasonText.Of(Reason.Disconnect) : "mass cancel");
            return;
        }
        var previous = order.ClOrdId;
        store.Rename(order, request.Number, request.ClOrdId);
        order.Route = request.Route ?? order.Route;
        order.Terms = order.Terms with
        {
            Side = request.Side ?? order.Terms.Side,
            StopPx = report.Kind == ReportKind.Modified ? request.StopPx ?? order.Terms.StopPx : order.Terms.StopPx,
        };
        if (request.Kind == RequestKind.Cancel)
            order.Stage = OrderStage.Cancelled;
        else if (report.Kind == ReportKind.Cancelled)
            order.EndAtCumQty();
        else
            Resize(order, report);
        var type = request.Kind == RequestKind.Cancel ? ExecType.CANCELED : ExecType.REPLACED;
        outbox.Send(answers.Execution(order, type, report.Time).With(Tags.OrigClOrdID, previous));
    }

    /// <summary>Tells of something that the session did not ask for.</summary>
    public void Follow(FixOrder order, Report report)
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

    public void Fill(FixOrder order, Report trade)
    {
        var isResting = trade.RestingId == (ulong)order.Id!;
        var fee = isResting && trade.IncomingId is not null ? trade.OtherFee : trade.Fee;
        order.Fill(trade.Price!.Value, trade.Quantity);
        var fill = answers.Execution(order, ExecType.TRADE, trade.Time)
            .With(Tags.LastPx, trade.Price)
            .With(Tags.LastQty, trade.Quantity)
            .With(Tags.LastLiquidityInd, isResting && !trade.IsAuction ? ADDED_LIQUIDITY : REMOVED_LIQUIDITY);
        outbox.Send(fee is null ? fill : fill
            .With(Tags.Commission, fee.Amount)
            .With(Tags.CommType, CommType.ABSOLUTE)
            .With(Tags.CommCurrency, fee.Asset));
    }

    private static void Resize(FixOrder order, Report report) =>
        order.Terms = order.Terms with { Price = report.Price, Quantity = order.CumQty + report.Open };

    private Message Restatement(FixOrder order, Report report, int reason, string text) =>
        answers.Execution(order, ExecType.RESTATED, report.Time)
            .With(Tags.ExecRestatementReason, reason)
            .With(Tags.Text, text);

    private void Remove(FixOrder order, Report report, string cause)
    {
        var isExpiry = report.Reason == Reason.Expired;
        order.Stage = isExpiry ? OrderStage.Expired : OrderStage.Cancelled;
        outbox.Send(answers.Execution(order, isExpiry ? ExecType.EXPIRED : ExecType.CANCELED, report.Time)
            .With(Tags.Text, cause));
    }
}
