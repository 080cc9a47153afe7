using ActorExchange.Matching;

namespace ActorExchange.Protocol.Text;

/// <summary>The name of each reason, as every text entry point spells it.</summary>
internal static class ReasonText
{
    public static string Of(Reason reason) => reason switch
    {
        Reason.None => "none",
        Reason.DuplicateId => "duplicate-id",
        Reason.Symbol => "symbol",
        Reason.Quantity => "quantity",
        Reason.Price => "price",
        Reason.Options => "options",
        Reason.WouldCross => "would-cross",
        Reason.UnknownOrder => "unknown-order",
        Reason.Halted => "halted",
        Reason.Capacity => "capacity",
        Reason.NotOperator => "not-operator",
        Reason.Funds => "funds",
        Reason.Asset => "asset",
        Reason.Account => "account",
        Reason.Suspended => "suspended",
        Reason.OpenOrders => "open-orders",
        Reason.OrderValue => "order-value",
        Reason.Rate => "rate",
        Reason.Auction => "auction",
        Reason.Closed => "closed",
        Reason.Unfilled => "unfilled",
        Reason.SelfTrade => "self-trade",
        Reason.Expired => "expired",
        Reason.Disconnect => "disconnect",
        Reason.Delisted => "delisted",
        _ => $"reason-{(byte)reason}",
    };
}
