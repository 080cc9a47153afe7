using ActorExchange.Gateways.Fix.Storage;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Orders;

/// <summary>
/// Turns a session's order messages into the exchange's commands, and its reports into FIX's. This part takes the
/// messages. Each is read whole before anything changes, so one that QuickFIX/n rejects leaves no trace.
/// </summary>
internal sealed partial class OrderDesk(Counterparty party, Counters state, OrderStore store, Action<Message> send)
{
    private readonly Answers answers = new(state);

    public void Place(Message message)
    {
        var (clOrdId, terms, now) = (message.Text(Tags.ClOrdID), OrderTerms.Read(message), DateTimeOffset.UtcNow);
        var order = new FixOrder { Number = 0, ClOrdId = clOrdId, Terms = terms, Stage = OrderStage.Rejected };
        if (store.FindName(clOrdId) is { } used)
        {
            // With the first order's state, so that nobody takes that one for rejected.
            var first = store.Find(used.Order);
            send(first is not null && IsPossibleResend(message)
                ? answers.Execution(first, ExecType.ORDER_STATUS, now)
                : answers.Rejection(first ?? order, OrdRejReason.DUPLICATE_ORDER, "ClOrdID is already used", now)
                    .With(Tags.ClOrdID, clOrdId));
            return;
        }

        order = order with { Number = store.NextRequest() };
        store.AddName(order.Number, clOrdId, order.Number);
        if ((OrderTerms.UnsupportedTag(message) ?? terms.Objection()) is { } objection)
        {
            send(answers.Rejection(order, OrdRejReason.UNSUPPORTED_ORDER_CHARACTERISTIC, objection, now));
        }
        else
        {
            (order.Id, order.Stage) = (state.NextOrderId--, OrderStage.Pending);
            Enqueue(new OrderRequest(order.Number, RequestKind.New, order.Number));
        }
        store.Save(order);
    }

    public void Amend(Message message, RequestKind kind)
    {
        var (clOrdId, original) = (message.Text(Tags.ClOrdID), message.Text(Tags.OrigClOrdID));
        var (symbol, side) = (message.Text(Tags.Symbol), message.GetChar(Tags.Side));
        var terms = kind == RequestKind.Replace ? OrderTerms.Read(message) : null;

        var number = store.NextRequest();
        var name = store.FindName(original);
        var order = name is null ? null : store.Find(name.Order);
        var request = new OrderRequest(number, kind, order?.Number ?? 0)
        {
            ClOrdId = clOrdId,
            OrigClOrdId = original,
            Price = terms?.Price ?? 0,
            Quantity = terms?.Quantity ?? 0,
        };
        if (store.FindName(clOrdId) is not null)
        {
            if (order is not null && IsPossibleResend(message))
                send(answers.Execution(order, ExecType.ORDER_STATUS, DateTimeOffset.UtcNow));
            else
                Refuse(request, order, CxlRejReason.DUPLICATE_CLORDID_RECEIVED, "ClOrdID is already used");
            return;
        }

        store.AddName(number, clOrdId, request.Order);
        if (order is null)
            Refuse(request, order, CxlRejReason.UNKNOWN_ORDER, "unknown order");
        else if (name!.IsReplaced && !order.IsFinished)
            Refuse(request, order, CxlRejReason.OTHER, $"the order's ClOrdID is now {order.ClOrdId}");
        else if ((symbol, side) != (order.Terms.Symbol, order.Terms.Side))
            Refuse(request, order, CxlRejReason.OTHER, "Symbol or Side is not the order's");
        else if (terms is not null && ObjectionTo(message, terms, order) is { } objection)
            Refuse(request, order, CxlRejReason.OTHER, objection);
        else
            Enqueue(request);
    }

    public void TellStatus(Message message)
    {
        var order = store.FindName(message.Text(Tags.ClOrdID)) is { } name ? store.Find(name.Order) : null;
        var status = order is null
            ? Answers.UnknownStatus(message)
            : answers.Execution(order, ExecType.ORDER_STATUS, DateTimeOffset.UtcNow);
        send(status.With(Tags.OrdStatusReqID, message.OptionalText(Tags.OrdStatusReqID)));
    }

    /// <summary>Cancels the session's orders, if it has asked for that on a disconnect.</summary>
    public void Disconnected()
    {
        if (!party.CancelOnDisconnect)
            return;
        foreach (var order in store.OpenOrders())
            Enqueue(new OrderRequest(store.NextRequest(), RequestKind.Cancel, order.Number));
    }

    private static bool IsPossibleResend(Message message) => message.Header.Optional(Tags.PossResend) == "Y";

    private static string? ObjectionTo(Message replace, OrderTerms terms, FixOrder order) =>
        OrderTerms.UnsupportedTag(replace)
        ?? (order.Terms.ChangedBy(terms) is { } field ? $"a replace cannot change {field}"
            : terms.Price is null ? "a replace needs Price"
            : null);

    private void Refuse(OrderRequest request, FixOrder? order, int reason, string text)
    {
        if (request.ClOrdId is not null)
            send(Answers.CancelReject(request, order, reason, text));
    }
}
