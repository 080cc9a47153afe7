using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Orders;

/// <summary>Which of a session's orders a mass request is about. What is null does not narrow it.</summary>
internal sealed record OrderScope(string? Symbol, char? Side, string? Account)
{
    // MassCancelRequestType and MassStatusReqType have the same codes.
    private const string OneSymbol = "1", All = "7";

    /// <summary>Null if the request's type is not supported.</summary>
    public static OrderScope? Read(Message request, int typeTag) => request.GetString(typeTag) is OneSymbol or All
        ? new OrderScope(
            request.GetString(typeTag) == OneSymbol ? request.Text(Tags.Symbol) : null,
            request.Optional(Tags.Side)?[0],
            request.OptionalText(Tags.Account))
        : null;

    public static string TypeRule(string field) => $"{field} must be {OneSymbol} (one symbol) or {All} (all orders)";

    public bool Holds(FixOrder order) => (Symbol ?? order.Terms.Symbol) == order.Terms.Symbol
        && (Side is null || Side == order.Terms.Side || (Side == QuickFix.Fields.Side.SELL && order.Terms.IsSale))
        && (Account is null || Account == (order.Terms.Account ?? Account));
}
