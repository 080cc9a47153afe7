using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Gateways.Fix.Storage;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Orders;

/// <summary>
/// Requests about many of a session's orders. A mass cancel is one cancel for each, since the exchange's own would also
/// take those of the account's other clients.
/// </summary>
internal sealed class MassRequests(OrderStore store, SymbolRules symbols, Answers answers, Outbox outbox)
{
    /// <summary>A short request has a long answer, so one who does not read must not be able to go on asking.</summary>
    private const int MaxBacklog = 100_000;

    // "Other" is 99, which engines refuse to read, since the standard dictionary makes this field one character.
    private const char NotSupported = '0', UnknownSecurity = '1';

    /// <summary>Returns the cancels to make.</summary>
    public List<OrderRequest> Cancel(Message message)
    {
        var (clOrdId, route) = (message.Text(Tags.ClOrdID), Route.BackTo(message));
        var scope = OrderScope.Read(message, Tags.MassCancelRequestType);
        var type = message.GetChar(Tags.MassCancelRequestType);
        var mass = new MassCancel(store.NextRequest(), clOrdId, type, scope, route);
        if (store.FindName(clOrdId) is not null)
            return Refuse(NotSupported, Answers.UsedClOrdId);
        store.AddName(mass.Number, clOrdId, order: 0);
        if (scope is null)
            return Refuse(NotSupported, OrderScope.TypeRule("MassCancelRequestType"));
        if (ExtraTags.Objection(message) is { } unsupported)
            return Refuse(NotSupported, unsupported);

        var orders = store.OpenOrders().FindAll(scope.Holds);
        if (Unknown(message, scope, orders) is { } unknown)
            return Refuse(UnknownSecurity, unknown);
        Update(mass with { Unanswered = orders.Count });
        return orders.ConvertAll(
            order => new OrderRequest(store.NextRequest(), RequestKind.Cancel, order.Number) { Mass = mass.Number });

        List<OrderRequest> Refuse(char reason, string text)
        {
            outbox.Send(mass.Rejection(reason, text));
            return [];
        }
    }

    /// <summary>Counts the answer to one of a mass cancel's cancels.</summary>
    public void Answered(long number, bool isCancelled)
    {
        var mass = store.FindMassCancel(number);
        Update(mass with { Unanswered = mass.Unanswered - 1, Cancelled = mass.Cancelled + (isCancelled ? 1 : 0) });
    }

    public void TellStatus(Message message)
    {
        var (id, route) = (message.Text(Tags.MassStatusReqID), Route.BackTo(message));
        if (OrderScope.Read(message, Tags.MassStatusReqType) is not { } scope)
        {
            Refuse(BusinessRejectReason.OTHER, OrderScope.TypeRule("MassStatusReqType"));
            return;
        }
        if (outbox.Backlog > MaxBacklog)
        {
            Refuse(BusinessRejectReason.APPLICATION_NOT_AVAILABLE, "read the reports that wait, and then ask again");
            return;
        }

        var orders = store.OpenOrders().FindAll(scope.Holds);
        if (Unknown(message, scope, orders) is { } unknown)
        {
            Refuse(BusinessRejectReason.UNKNOWN_SECURITY, unknown);
            return;
        }
        if (orders.Count == 0)
            Send(Answers.NoOrder(scope.Symbol ?? "[N/A]", scope.Side ?? Side.UNDISCLOSED, "no open orders"), true);
        foreach (var (index, order) in orders.Index())
            Send(answers.Execution(order, ExecType.ORDER_STATUS, DateTimeOffset.UtcNow), index == orders.Count - 1);

        void Refuse(int reason, string text) =>
            outbox.Send(FixFields.BusinessReject(message, reason, text).With(Tags.BusinessRejectRefID, id));

        void Send(Message status, bool isLast) => outbox.Send(status.Via(route)
            .With(Tags.MassStatusReqID, id)
            .With(Tags.TotNumReports, orders.Count)
            .With(Tags.LastRptRequested, isLast ? "Y" : "N"));
    }

    // A symbol that is no longer listed may still have orders.
    private string? Unknown(Message message, OrderScope scope, List<FixOrder> orders) =>
        scope.Symbol is null ? null
        : orders.Count > 0 ? symbols.Objection(message, scope.Symbol)
        : symbols.Unknown(message);

    private void Update(MassCancel mass)
    {
        store.Save(mass);
        if (mass.Unanswered == 0)
            outbox.Send(mass.Done());
    }
}
