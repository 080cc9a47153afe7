using ActorExchange.Matching;
using ActorExchange.Matching.Rules;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Text;

/// <summary>The sentence that tells a person why a command was rejected. It is ASCII, and has no full stop.</summary>
internal static class RejectionText
{
    /// <summary>Null unless the report is a rejection.</summary>
    public static string? Of(Report report) =>
        report.Kind.IsRejection() ? OfFault(report.Fault) ?? OfTransfer(report) ?? OfReason(report) : null;

    private static string? OfFault(Fault fault)
    {
        var (kind, given, bound) = fault;
        return kind switch
        {
            FaultKind.QuantityTooLong => TooLong("quantity"),
            FaultKind.QuantityNotPositive => $"the quantity must be above 0, not {given}",
            FaultKind.QuantityAboveMaximum => $"{given} is above the maximum quantity, {bound}",
            FaultKind.QuantityOffLot => $"{given} is not a multiple of the lot, {bound}",
            FaultKind.SideFull => $"{given} more would take the open quantity on this side of the book past {bound}",
            FaultKind.OpenQuantityChanged => $"the order's open quantity is now {bound}, not {given}",
            FaultKind.PriceTooLong => TooLong("price"),
            FaultKind.PriceBelowBand => $"{given} is below the lowest price, {bound}",
            FaultKind.PriceAboveBand => $"{given} is above the highest price, {bound}",
            FaultKind.PriceOffTick => $"{given} is not a multiple of the tick, {bound}",
            FaultKind.StopTooLong => TooLong("stop price"),
            FaultKind.StopBelowBand => $"the stop price {given} is below the lowest price, {bound}",
            FaultKind.StopAboveBand => $"the stop price {given} is above the highest price, {bound}",
            FaultKind.StopOffTick => $"the stop price {given} is not a multiple of the tick, {bound}",
            FaultKind.UnknownChoice => "the side, time in force or self-trade prevention has an unknown value",
            FaultKind.IocWithFok => "an order can be immediate-or-cancel or fill-or-kill, but not both",
            FaultKind.PostOnlyMarket => "a post-only order needs a limit price",
            FaultKind.PostOnlyImmediate => "a post-only order cannot be immediate-or-cancel or fill-or-kill",
            FaultKind.PostOnlyStop => "a post-only order cannot have a stop price",
            FaultKind.IcebergMarket => "an iceberg needs a limit price",
            FaultKind.IcebergImmediate => "an iceberg cannot be immediate-or-cancel or fill-or-kill",
            FaultKind.ShowTooLong => TooLong("shown quantity"),
            FaultKind.ShowNotPositive => $"the shown quantity must be above 0, not {given}",
            FaultKind.ShowAboveQuantity => $"the shown quantity {given} is above the order's quantity, {bound}",
            FaultKind.ShowOffLot => $"the shown quantity {given} is not a multiple of the lot, {bound}",
            FaultKind.TooManySlices =>
                $"{given} is more than {EntryChecks.MaxIcebergSlices} times the shown quantity, {bound}",
            FaultKind.CrossesAsk => $"a post-only buy at {given} would trade: it must be below the best ask, {bound}",
            FaultKind.CrossesBid => $"a post-only sell at {given} would trade: it must be above the best bid, {bound}",
            FaultKind.WaitingStop => "the order is a waiting stop, so its modify must name a stop price",
            FaultKind.NotWaiting => "the order is not a waiting stop, so its modify cannot name a stop price",
            FaultKind.StopChangesKind => "a market stop cannot become a limit stop, nor the other way round",
            FaultKind.MarketInCall => "a market order cannot be modified: cancel it and place a new one",
            FaultKind.TrailNotTicks => $"the trailing distance must be above 0, and a multiple of the tick, {bound}",
            FaultKind.TrailWithStop => "a trailing stop cannot also have a stop price",
            FaultKind.HiddenMarket => "a hidden order needs a limit price",
            FaultKind.HiddenImmediate => "a hidden order cannot be immediate-or-cancel or fill-or-kill",
            FaultKind.HiddenIceberg => "a hidden order cannot have a shown quantity",
            FaultKind.MinimumWithoutIoc => "only an immediate-or-cancel or a market order can have a minimum",
            FaultKind.MinimumOutOfRange =>
                $"the minimum must be above 0, a multiple of the lot, and at most the order's quantity, {bound}",
            FaultKind.DayWithoutSchedule => "a day order needs an instrument with a schedule: this one never closes",
            FaultKind.SpendNotPositive => $"the amount to spend must be above 0, not {given}",
            FaultKind.SpendTooFine => $"the amount to spend, {given}, is not a multiple of {bound}",
            FaultKind.SpendTooLarge => "the amount to spend is too large to count in ticks and lots",
            FaultKind.SpendOnOtherOrder => "only a market buy can have an amount to spend",
            FaultKind.StopWithoutSpend => "a buy stop needs a limit price or an amount to spend, which it then holds",
            FaultKind.HoldAboveFunds when given == Amount.OutOfRange => "it would hold more than any account can have",
            FaultKind.HoldAboveFunds => $"it needs {given}, but {bound} is available, credit included",
            _ => null,
        };
    }

    private static string? OfTransfer(Report report) => report.Balance is null ? null : report.Reason switch
    {
        Reason.DuplicateId => $"the ref {report.OrderId} has been used for a transfer with other values",
        Reason.Asset => report.Asset is "" ? Asset.Rule : $"{report.Asset} is not an asset of this exchange",
        Reason.Account => report.Holder is "" ? AccountName.Rule : "the exchange has no account of that name",
        Reason.Quantity => $"the amount must be {(report.Kind == ReportKind.CreditRejected ? "0 or more" : "above 0")},"
            + $" fit the decimals of {report.Asset}, and keep its deposits and credit together within 18 digits",
        Reason.Funds =>
            $"the account did not have {Amount.From(report.Quantity)} {report.Asset} available, without credit",
        Reason.Capacity => "the exchange is at its limit of transfers or of accounts (exchange.limits)",
        Reason.NotOperator => "only an operator's account may move money or set credit",
        _ => null,
    };

    // Also for a report from an earlier version, which has no fault, or from a later one with a new kind of fault.
    private static string OfReason(Report report) => report.Reason switch
    {
        Reason.DuplicateId =>
            $"the id {report.OrderId} has been used: each order needs a new one, even after a rejection",
        Reason.Symbol => report.Symbol is null ? Symbol.Rule : $"{report.Symbol} is not listed on this exchange",
        Reason.Quantity => "the quantity must be above 0, a multiple of the lot, and at most the maximum",
        Reason.Price => "the price and any stop price must be multiples of the tick, and inside the price band",
        Reason.Options => "the order's options do not go together",
        Reason.WouldCross => "a post-only order at this price would trade",
        Reason.UnknownOrder =>
            $"the account has no open order {report.OrderId}: it has filled, was removed, or was never accepted",
        Reason.Halted => $"{report.Symbol ?? "the instrument"} is halted, and takes only cancels until it is resumed",
        Reason.Capacity => "the exchange is at its limit of open orders or of symbols (exchange.limits)",
        Reason.NotOperator => "only an operator's account may halt or resume an instrument, or run its auction",
        Reason.Funds => "the account does not have enough available, credit included",
        Reason.Auction => $"{report.Symbol} is in a call, in which an order must wait for the auction: it cannot be"
            + " immediate, post-only, have a minimum or an amount to spend, or be a market buy that needs a balance",
        Reason.Closed => $"{report.Symbol} is closed, and takes only cancels until it opens",
        Reason.Suspended => "an operator has suspended the account",
        Reason.OpenOrders => "the account is at its limit of open orders: cancel one first",
        Reason.OrderValue => "the account has a limit on an order's value, so each needs a price times its quantity,"
            + " or an amount to spend, within that limit",
        Reason.Rate => "the account is over its limit of commands a second: wait a moment",
        _ => $"the exchange gave the reason '{ReasonText.Of(report.Reason)}'",
    };

    private static string TooLong(string name) => $"the {name} has more than 18 digits, and numbers are never rounded";
}
