using ActorExchange.Protocol;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Orders;

/// <summary>A request whose turn has come. An order has at most one.</summary>
internal sealed class Attempt(OrderRequest request, bool isInDoubt)
{
    public OrderRequest Request => request;

    /// <summary>
    /// Whether an earlier process may have sent it, so that its answer can only be known by its content.
    /// </summary>
    public bool IsInDoubt => isInDoubt;

    public ulong OrderId { get; set; }

    /// <summary>What was last sent for it.</summary>
    public Command? Command { get; set; }
}

// From requests to commands. Requests leave in the order that they came, each once the last for its order is answered.
internal sealed partial class OrderDesk
{
    private const int MaxUnanswered = 10_000;
    private const string WaitingStop = "a stop cannot be replaced before it triggers: cancel it and place another";

    private readonly Queue<OrderRequest> waiting = new();
    private readonly Dictionary<long, Attempt> attempts = [];
    private readonly Queue<Attempt> due = new();

    public bool HasRoom => waiting.Count + attempts.Count < MaxUnanswered;

    /// <summary>Takes up what the last process left unanswered.</summary>
    public void Recover()
    {
        store.Requests().ForEach(waiting.Enqueue);
        while (TryBeginNext(isInDoubt: true) is { } attempt)
            due.Enqueue(attempt);
    }

    /// <summary>The commands to send, once all that led to them is committed.</summary>
    public List<Attempt> TakeCommands()
    {
        var ready = new List<Attempt>();
        while ((due.TryDequeue(out var again) ? again : TryBeginNext(isInDoubt: false)) is { } attempt)
        {
            if (attempts.GetValueOrDefault(attempt.Request.Order) == attempt && TryPrepare(attempt))
                ready.Add(attempt);
        }
        return ready;
    }

    private void Enqueue(OrderRequest request)
    {
        store.Add(request);
        waiting.Enqueue(request);
    }

    private Attempt? TryBeginNext(bool isInDoubt) =>
        waiting.TryPeek(out var request) && !attempts.ContainsKey(request.Order)
            ? attempts[request.Order] = new Attempt(waiting.Dequeue(), isInDoubt)
            : null;

    private bool TryPrepare(Attempt attempt)
    {
        var request = attempt.Request;
        var order = store.Find(request.Order);
        if (order is null || order.IsFinished)
            return Fail(attempt, order, CxlRejReason.TOO_LATE_TO_CANCEL, TooLate);

        var id = attempt.OrderId = (ulong)order.Id!;
        if (request.Kind == RequestKind.New)
            attempt.Command = order.Terms.ToCommand(id, party.SelfTradePrevention);
        else if (request.Ends(order))
            attempt.Command = new CancelOrder(id);
        else if (order.Stage == OrderStage.Waiting)
            return Fail(attempt, order, CxlRejReason.OTHER, WaitingStop);
        else if (order.Terms.Price is null)
            return Fail(attempt, order, CxlRejReason.TOO_LATE_TO_CANCEL, "too late: a market order never rests");
        else
            attempt.Command = Modify(id, request.Target(order), order);
        return true;
    }

    // A fill that is still on its way here would otherwise come on top of the new total.
    private static ModifyOrder Modify(ulong id, (decimal? Price, decimal Quantity) target, FixOrder order) =>
        new(id, target.Price!.Value, target.Quantity - order.CumQty) { IfOpen = order.LeavesQty };

    private bool Fail(Attempt attempt, FixOrder? order, int reason, string text)
    {
        End(attempt, isDone: false);
        Refuse(attempt.Request, order, reason, text);
        return false;
    }

    private void End(Attempt attempt, bool isDone)
    {
        attempts.Remove(attempt.Request.Order);
        store.Remove(attempt.Request);
        if (attempt.Request.Mass is { } mass)
            many.Answered(mass, isDone);
    }
}
