using ActorExchange.Gateways.Fix.MarketData;
using ActorExchange.Gateways.Fix.Orders;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>Hands each application message to the part that deals with its type.</summary>
internal sealed class Switchboard(
    OrderDesk desk, MassRequests many, RequestQueue requests, Subscriptions subscriptions, Outbox outbox)
{
    public void Receive(Message message)
    {
        switch (message.Header.GetString(Tags.MsgType))
        {
            case MsgType.ORDER_SINGLE:
                desk.Place(message);
                break;
            case MsgType.ORDER_CANCEL_REQUEST:
                desk.Amend(message, RequestKind.Cancel);
                break;
            case MsgType.ORDER_CANCEL_REPLACE_REQUEST:
                desk.Amend(message, RequestKind.Replace);
                break;
            case MsgType.ORDER_STATUS_REQUEST:
                desk.TellStatus(message);
                break;
            case MsgType.ORDER_MASS_CANCEL_REQUEST:
                many.Cancel(message).ForEach(requests.Add);
                break;
            case MsgType.ORDER_MASS_STATUS_REQUEST:
                many.TellStatus(message);
                break;
            case MsgType.MARKET_DATA_REQUEST:
                subscriptions.RequestBooks(message);
                break;
            case MsgType.SECURITY_STATUS_REQUEST:
                subscriptions.RequestStatus(message);
                break;
            case MsgType.SECURITY_LIST_REQUEST:
                subscriptions.RequestList(message);
                break;
            case MsgType.BUSINESS_MESSAGE_REJECT:
                // To reject a reject could go on for ever.
                break;
            default:
                outbox.Send(FixFields.BusinessReject(
                    message,
                    BusinessRejectReason.UNKNOWN_MESSAGE_TYPE,
                    "Unsupported Message Type: this exchange takes D, F, G, H, q, AF, V, e and x"));
                break;
        }
    }

    public void Disconnected()
    {
        subscriptions.Clear();
        desk.Disconnected();
    }
}
