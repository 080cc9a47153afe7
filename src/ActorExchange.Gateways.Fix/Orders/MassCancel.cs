using System.Globalization;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Orders;

/// <summary>An OrderMassCancelRequest. It is stored until each of its cancels is answered.</summary>
/// <param name="Number">Its place among the session's requests.</param>
/// <param name="ClOrdId">Its own ClOrdID.</param>
/// <param name="Type">Its MassCancelRequestType.</param>
/// <param name="Scope">Its orders, or null if its type is not supported.</param>
/// <param name="Route">Where its report goes.</param>
internal sealed record MassCancel(long Number, string ClOrdId, char Type, OrderScope? Scope, Route? Route)
{
    public int Unanswered { get; init; }

    public int Cancelled { get; init; }

    public Message Done() => Report(Number.ToString(CultureInfo.InvariantCulture), Type)
        .With(Tags.TotalAffectedOrders, Cancelled);

    public Message Rejection(char reason, string text) =>
        Report(Answers.NoOrderId, MassCancelResponse.CANCEL_REQUEST_REJECTED)
            .With(Tags.MassCancelRejectReason, reason)
            .With(Tags.Text, text);

    private Message Report(string id, char response) => FixFields.NewMessage(MsgType.ORDER_MASS_CANCEL_REPORT)
        .Via(Route)
        .With(Tags.ClOrdID, ClOrdId)
        .With(Tags.OrderID, id)
        .With(Tags.MassCancelRequestType, Type)
        .With(Tags.MassCancelResponse, response)
        .With(Tags.Symbol, Scope?.Symbol)
        .With(Tags.Side, Scope?.Side)
        .With(Tags.TransactTime, DateTimeOffset.UtcNow);
}
