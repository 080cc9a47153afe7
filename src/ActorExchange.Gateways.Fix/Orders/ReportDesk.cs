using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Orders;

/// <summary>
/// Finds the order and the request that each of the account's reports is about. The stream also holds other clients'
/// orders, and their answers about ours.
/// </summary>
internal sealed class ReportDesk(Counters state, OrderStore store, RequestQueue requests, Executions executions)
{
    private const string Overtaken = "too late: a later request for the order has taken effect";

    /// <param name="report">The account's next report.</param>
    /// <param name="answered">The attempt that it is the first answer to, if any.</param>
    public void Apply(Report report, Attempt? answered)
    {
        if (store.FindById(report.OrderId) is { } order)
        {
            if (Owner(report, answered, order) is { } attempt)
                Answer(attempt, order, report);
            else if (order.Stage != OrderStage.Pending)
                executions.Follow(order, report);
            store.Save(order);
        }
        if (answered is { HasEnded: false })
            requests.Retry(answered);

        // A trade with itself is one report, and two fills.
        if (report.IncomingId is not null
            && store.FindById(report.RestingId) is { Stage: not OrderStage.Pending } resting)
        {
            executions.Fill(resting, report);
            store.Save(resting);
        }
    }

    // Another client may have taken the id, so the report must fit the order in all that it says.
    private static bool Places(Report report, OrderTerms terms) =>
        (report.Symbol, report.Side) == (terms.Symbol, terms.ExchangeSide) && report.Kind switch
        {
            ReportKind.Rested => (report.Price, report.Open) == (terms.Price, terms.Quantity),
            ReportKind.Waiting => terms.Waits() && report.Quantity == terms.Quantity,
            ReportKind.Traded => report.IncomingId == report.OrderId && report.Quantity + report.Open == terms.Quantity,
            ReportKind.Removed => report.Quantity == terms.Quantity,
            _ => false,
        };

    private static bool Replaces(Report report, OrderRequest request, FixOrder order) =>
        request.Kind == RequestKind.Replace && (report.Price, order.CumQty + report.Open) == request.Target(order);

    private static bool IsOutdated(Command? modify, FixOrder order) => modify is ModifyStop
        ? order.Stage != OrderStage.Waiting
        : (modify as ModifyOrder)?.IfOpen != order.LeavesQty;

    // A refusal counts only for the oldest request: the others were worked out as if those ahead would succeed. One
    // that is not known to be ours is passed over, since it changed nothing and so the request can be sent again.
    private Attempt? Owner(Report report, Attempt? answered, FixOrder order)
    {
        if (requests.Of(order) is not [var oldest, ..] line)
            return null;
        if (order.Stage == OrderStage.Pending)
            return oldest == answered || (oldest.IsInDoubt && Places(report, order.Terms)) ? oldest : null;
        if (report.Kind == ReportKind.Cancelled)
            return line.FirstOrDefault(attempt => attempt.Request.Ends(order));
        if (answered is { HasEnded: false })
            return answered == oldest || report.Kind == ReportKind.Modified ? answered : null;

        var inDoubt = line.Take(oldest.IsSent ? 1 : line.Count).Where(attempt => attempt.IsInDoubt);
        if (report.Kind == ReportKind.ModifyRejected
            && inDoubt.FirstOrDefault(attempt => attempt.LikelyRefusal is null) is { } refused)
        {
            refused.LikelyRefusal = report;
        }
        return report.Kind == ReportKind.Modified
            ? inDoubt.FirstOrDefault(attempt => Replaces(report, attempt.Request, order))
            : null;
    }

    /// <summary>Ends the attempt, unless it has to be worked out again.</summary>
    private void Answer(Attempt attempt, FixOrder order, Report report)
    {
        switch (report.Kind)
        {
            case ReportKind.Rejected when report.Reason == Reason.DuplicateId:
                // Another client of the account has used the id, and may use its neighbours.
                state.NextOrderId = Counters.RandomOrderId();
                store.Renumber(order, state.NextOrderId--);
                return;
            case ReportKind.ModifyRejected when IsOutdated(attempt.Command, order):
            case ReportKind.CancelRejected when attempt.Command is CancelOrder { IfOwn: true } && !order.IsFinished:
                return;
            case ReportKind.ModifyRejected or ReportKind.CancelRejected:
                Refuse(attempt, order, report);
                return;
            case ReportKind.Rejected:
                executions.Reject(order, report);
                break;
            case ReportKind.Cancelled or ReportKind.Modified:
                RefuseThoseAhead(attempt, order);
                executions.Confirm(attempt.Request, order, report);
                break;
            default:
                executions.Accept(order, report);
                break;
        }
        requests.End(attempt, isDone: true);
    }

    private void RefuseThoseAhead(Attempt attempt, FixOrder order)
    {
        while (requests.Of(order)[0] is var oldest && oldest != attempt)
        {
            if (oldest.LikelyRefusal is { } refusal)
                Refuse(oldest, order, refusal);
            else
                requests.Fail(oldest, order, CxlRejReason.TOO_LATE_TO_CANCEL, Overtaken);
        }
    }

    private void Refuse(Attempt attempt, FixOrder order, Report refusal)
    {
        if (refusal.Reason == Reason.UnknownOrder)
            requests.FailAsTooLate(attempt, order);
        else
            requests.Fail(attempt, order, CxlRejReason.OTHER, Answers.CauseOf(refusal, order));
    }
}
