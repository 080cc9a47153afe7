using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Matching;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Orders;

/// <summary>
/// Takes a session's messages about single orders, and answers them or queues them for the exchange. Each is read whole
/// before anything changes, so one that QuickFIX/n rejects leaves no trace.
/// </summary>
internal sealed class OrderDesk(
    Counterparty party, Counters state, OrderStore store, SymbolRules symbols, RequestQueue requests, Outbox outbox)
{
    private const string UnknownOrder = "unknown order: name it by a ClOrdID that this session gave it";

    private readonly Answers answers = new(state);

    public void Place(Message message)
    {
        var (clOrdId, terms, now) = (message.Text(Tags.ClOrdID), OrderTerms.Read(message), DateTimeOffset.UtcNow);
        var route = Route.BackTo(message);
        var order = new FixOrder { Number = 0, ClOrdId = clOrdId, Terms = terms, Stage = OrderStage.Rejected };
        if (store.FindName(clOrdId) is { } used)
        {
            // With the first order's state, so that nobody takes that one for rejected.
            var first = store.Find(used.Order);
            var answer = first is not null && IsPossibleResend(message)
                ? answers.Execution(first, ExecType.ORDER_STATUS, now)
                : answers.Rejection(first ?? order, OrdRejReason.DUPLICATE_ORDER, Answers.UsedClOrdId, now)
                    .With(Tags.ClOrdID, clOrdId);
            outbox.Send(answer.Via(route));
            return;
        }

        order = order with { Number = store.NextRequest(), Route = route };
        store.AddName(order.Number, clOrdId, order.Number);
        if (symbols.Objection(message, terms.Symbol) is { } otherInstrument)
        {
            outbox.Send(answers.Rejection(order, OrdRejReason.UNKNOWN_SYMBOL, otherInstrument, now));
        }
        else if ((UnsupportedTag(message) ?? terms.Objection(message)) is { } objection)
        {
            outbox.Send(answers.Rejection(order, OrdRejReason.UNSUPPORTED_ORDER_CHARACTERISTIC, objection, now));
        }
        else
        {
            (order.Id, order.Stage) = (state.NextOrderId--, OrderStage.Pending);
            requests.Add(new OrderRequest(order.Number, RequestKind.New, order.Number));
        }
        store.Save(order);
    }

    public void Amend(Message message, RequestKind kind)
    {
        var (clOrdId, original) = (message.Text(Tags.ClOrdID), message.Text(Tags.OrigClOrdID));
        var name = store.FindName(original);
        var order = name is null ? null : store.Find(name.Order);
        var request = new OrderRequest(Number: 0, kind, order?.Number ?? 0)
        {
            ClOrdId = clOrdId,
            OrigClOrdId = original,
            Route = Route.BackTo(message),
        };
        if (kind == RequestKind.Replace)
        {
            // A market order keeps the price here, to be told that it cannot be replaced.
            var type = order?.Terms.Waits() == true ? order.Terms.Type : OrdType.LIMIT;
            request = request with
            {
                Price = OrderTerms.ReadPrice(message, type),
                StopPx = OrderTerms.ReadStop(message, type),
                Quantity = message.Number(Tags.OrderQty),
                Side = message.Optional(Tags.Side)?[0],
            };
        }
        var objection = order is null ? null : ObjectionTo(message, request, order, name!);

        request = request with { Number = store.NextRequest() };
        if (store.FindName(clOrdId) is not null)
        {
            if (order is not null && IsPossibleResend(message))
                outbox.Send(answers.Execution(order, ExecType.ORDER_STATUS, DateTimeOffset.UtcNow).Via(request.Route));
            else
                Refuse(request, order, CxlRejReason.DUPLICATE_CLORDID_RECEIVED, Answers.UsedClOrdId);
            return;
        }

        store.AddName(request.Number, clOrdId, request.Order);
        if (order is null)
            Refuse(request, order, CxlRejReason.UNKNOWN_ORDER, UnknownOrder);
        else if (objection is not null)
            Refuse(request, order, CxlRejReason.OTHER, objection);
        else
            requests.Add(request);
    }

    public void TellStatus(Message message)
    {
        var clOrdId = message.Text(Tags.ClOrdID);
        var status = store.FindName(clOrdId) is { } name && store.Find(name.Order) is { } order
            ? answers.Execution(order, ExecType.ORDER_STATUS, DateTimeOffset.UtcNow)
            : Answers.NoOrder(message.Text(Tags.Symbol), message.GetChar(Tags.Side), UnknownOrder)
                .With(Tags.ClOrdID, clOrdId);
        outbox.Send(
            status.Via(Route.BackTo(message)).With(Tags.OrdStatusReqID, message.OptionalText(Tags.OrdStatusReqID)));
    }

    /// <summary>Cancels the session's orders, if it has asked for that on a disconnect.</summary>
    public void Disconnected()
    {
        if (!party.CancelOnDisconnect)
            return;
        foreach (var order in store.OpenOrders())
            requests.Add(new OrderRequest(store.NextRequest(), RequestKind.Cancel, order.Number));
    }

    private static bool IsPossibleResend(Message message) => message.Header.Optional(Tags.PossResend) == "Y";

    private string? UnsupportedTag(Message message) =>
        ExtraTags.Objection(message, preventsSelfTrades: party.SelfTradePrevention != SelfTradePrevention.None);

    private string? ObjectionTo(Message message, OrderRequest request, FixOrder order, Name name) =>
        name.IsReplaced && !order.IsFinished ? $"the order's ClOrdID is now {order.ClOrdId}: give that as OrigClOrdID"
        : !order.Terms.IsNamedBy(message)
            ? $"Symbol or Side is not the order's: they must be {order.Terms.Symbol} and {order.Terms.Side}"
        : request.Kind == RequestKind.Cancel ? null
        : order.Terms.ChangedBy(message) is { } field
            ? $"a replace cannot change {field}: leave it out, or cancel the order and place another"
        : request is { Price: null, Quantity: null, StopPx: null } ? "a replace needs Price (44), OrderQty (38) or both"
        : request.Quantity < 0 ? "OrderQty must not be below 0"
        : symbols.Objection(message, order.Terms.Symbol) ?? UnsupportedTag(message);

    private void Refuse(OrderRequest request, FixOrder? order, int reason, string text) =>
        outbox.Send(Answers.CancelReject(request, order, reason, text));
}
