using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Protocol;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Orders;

/// <summary>
/// The unanswered requests, which it turns into commands in the order that they came. One follows an unanswered request
/// for the same order only if it can do no harm whatever that answer is. Otherwise it waits, with all behind it.
/// </summary>
internal sealed class RequestQueue(
    Counterparty party, OrderStore store, SymbolRules symbols, MassRequests many, Outbox outbox)
{
    private const int MaxUnanswered = 10_000;

    /// <summary>One fill outdates all the replaces that are under way, so this bounds the work lost.</summary>
    private const int MaxSentForOneOrder = 64;

    private const string TooLate = "the order is no longer open: OrdStatus (39) says how it ended";
    private const string WaitingStop = "the replace of a waiting stop needs StopPx (99), and a trailing one has none";

    private readonly PriorityQueue<Attempt, long> unsent = new();
    private readonly Dictionary<long, List<Attempt>> byOrder = [];
    private int count;

    public bool HasRoom => count < MaxUnanswered;

    /// <summary>Takes up what the last process left unanswered.</summary>
    public void Recover() => store.Requests().ForEach(request => Add(new Attempt(request, isInDoubt: true)));

    public void Add(OrderRequest request)
    {
        store.Add(request);
        Add(new Attempt(request, isInDoubt: false));
    }

    /// <summary>An order's unanswered requests, oldest first.</summary>
    public IReadOnlyList<Attempt> Of(FixOrder order) => byOrder.GetValueOrDefault(order.Number) ?? [];

    /// <summary>The commands to send, once all that led to them is committed.</summary>
    public List<Attempt> TakeCommands()
    {
        var ready = new List<Attempt>();
        while (unsent.TryPeek(out var attempt, out _))
        {
            if (!attempt.HasEnded && Prepare(attempt) is { } command)
            {
                (attempt.Command, attempt.IsSent) = (command, true);
                ready.Add(attempt);
            }
            else if (!attempt.HasEnded)
            {
                break;
            }
            unsent.Dequeue();
        }
        return ready;
    }

    /// <summary>Has a request worked out again, ahead of all later ones that are still to be sent.</summary>
    public void Retry(Attempt attempt)
    {
        attempt.IsSent = false;
        unsent.Enqueue(attempt, attempt.Request.Number);
    }

    public void End(Attempt attempt, bool isDone)
    {
        var (request, line) = (attempt.Request, byOrder[attempt.Request.Order]);
        attempt.HasEnded = true;
        line.Remove(attempt);
        if (line.Count == 0)
            byOrder.Remove(request.Order);
        count--;
        store.Remove(request);
        if (request.Mass is { } mass)
            many.Answered(mass, isDone);
    }

    public void Fail(Attempt attempt, FixOrder? order, int reason, string text)
    {
        End(attempt, isDone: false);
        if (attempt.Request.ClOrdId is not null)
            outbox.Send(Answers.CancelReject(attempt.Request, order, reason, text));
    }

    public void FailAsTooLate(Attempt attempt, FixOrder? order) =>
        Fail(attempt, order, CxlRejReason.TOO_LATE_TO_CANCEL, TooLate);

    // Until the order is answered its id may be another client's, whose order must be left alone.
    private static CancelOrder Cancel(ulong id, FixOrder order) =>
        new(id) { IfOwn = order.Stage == OrderStage.Pending };

    // A fill that is still on its way here would otherwise come on top of the new total.
    private static ModifyOrder Modify(ulong id, OrderRequest request, FixOrder order, decimal open) =>
        new(id, request.Target(order).Price!.Value, (request.Quantity - order.CumQty) ?? open) { IfOpen = open };

    /// <summary>
    /// The open quantity once these have taken effect, or null if a fill or a refusal could leave that same quantity.
    /// Neither can while none of them lowers it.
    /// </summary>
    private static decimal? OpenAfter(IEnumerable<Attempt> ahead, FixOrder order)
    {
        var open = order.LeavesQty;
        foreach (var attempt in ahead)
        {
            if (attempt.Command is not ModifyOrder modify || modify.IfOpen != open || modify.Quantity < open)
                return null;
            open = modify.Quantity;
        }
        return open;
    }

    private void Add(Attempt attempt)
    {
        if (!byOrder.TryGetValue(attempt.Request.Order, out var line))
            byOrder[attempt.Request.Order] = line = [];
        line.Add(attempt);
        count++;
        unsent.Enqueue(attempt, attempt.Request.Number);
    }

    /// <summary>Returns null if the request must wait, or has failed here.</summary>
    private Command? Prepare(Attempt attempt)
    {
        var (request, line) = (attempt.Request, byOrder[attempt.Request.Order]);
        var place = line.IndexOf(attempt);

        // One that is worked out again must first hear what became of those that were sent behind it.
        if (place >= MaxSentForOneOrder || line.Skip(place + 1).Take(MaxSentForOneOrder).Any(later => later.IsSent))
            return null;
        var order = store.Find(request.Order);
        if (order is null || order.IsFinished)
        {
            if (place == 0)
                FailAsTooLate(attempt, order);
            return null;
        }

        var id = attempt.OrderId = (ulong)order.Id!;
        if (request.Kind == RequestKind.New)
            return order.Terms.ToCommand(id, party.SelfTradePrevention, symbols.Closes(order.Terms.Symbol));
        if (request.Ends(order))
            return Cancel(id, order);
        var movesStop = (request.StopPx ?? order.Terms.StopPx) != order.Terms.StopPx;
        if (place > 0)
        {
            // Without a price it keeps the order's, which depends on the answers ahead.
            return request.Price is not null && !movesStop && OpenAfter(line.Take(place), order) is { } open
                ? Modify(id, request, order, open)
                : null;
        }

        if (order.Stage == OrderStage.Waiting && request.StopPx is { } stop)
            return new ModifyStop(id, request.Target(order).Price, request.Target(order).Quantity, stop);
        if (order.Stage == OrderStage.Waiting)
            Fail(attempt, order, CxlRejReason.OTHER, WaitingStop);
        else if (movesStop)
            Fail(attempt, order, CxlRejReason.TOO_LATE_TO_CANCEL, "too late to change StopPx: the stop has triggered");
        else if (order.Terms.Price is null)
            Fail(attempt, order, CxlRejReason.TOO_LATE_TO_CANCEL, "too late: a market order cannot be replaced");
        else
            return Modify(id, request, order, order.LeavesQty);
        return null;
    }
}
