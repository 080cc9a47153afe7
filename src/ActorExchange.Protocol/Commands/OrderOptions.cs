using ActorExchange.Matching;
using static ActorExchange.Matching.SelfTradePrevention;
using static ActorExchange.Matching.TimeInForce;

namespace ActorExchange.Protocol;

/// <summary>
/// The options of a new order, for the text form, spreadsheets and HTTP alike. Errors list them in this order. Whether
/// they suit each other is for the book to decide.
/// </summary>
internal static class OrderOptions
{
    public static IReadOnlyList<OrderOption> All { get; } =
    [
        new ChoiceOption(
            "tif",
            [("gtc", (byte)GoodTillCancel), ("ioc", (byte)ImmediateOrCancel), ("fok", (byte)FillOrKill)],
            order => (byte)order.TimeInForce,
            (ref order, value) => order.TimeInForce = (TimeInForce)value)
        {
            JsonName = "timeInForce",
            Headers = "timeinforce",
            IsInText = false,
        },

        // Both ioc and fok make a value that is neither, which the exchange rejects as `options`.
        new SwitchOption("ioc", (ref order) => order.TimeInForce |= ImmediateOrCancel)
        {
            JsonName = null,
            Headers = "immediateorcancel",
        },
        new SwitchOption("fok", (ref order) => order.TimeInForce |= FillOrKill)
        {
            JsonName = null,
            Headers = "fillorkill",
        },
        new SwitchOption("post", (ref order) => order.Flags |= OrderFlags.PostOnly)
        {
            JsonName = "postOnly",
            Headers = "postonly",
        },
        new SwitchOption("hidden", (ref order) => order.Flags |= OrderFlags.Hidden)
        {
            JsonName = "hidden",
            Headers = "ishidden",
        },
        new SwitchOption("day", (ref order) => order.Flags |= OrderFlags.Day)
        {
            JsonName = "day",
            Headers = "dayorder",
        },
        new NumberOption("min", order => order.Minimum, (ref order, value) => order.Minimum = value)
        {
            JsonName = "min",
            Headers = "minimum minqty minquantity minimumquantity",
            Noun = "minimum quantity",
        },
        new NumberOption("show", order => order.Show, (ref order, value) => order.Show = value)
        {
            JsonName = "show",
            Headers = "shown display displayqty displayquantity displaysize maxfloor iceberg",
            Noun = "shown quantity",
        },
        new NumberOption("stop", order => order.Stop, (ref order, value) => order.Stop = value)
        {
            JsonName = "stop",
            Headers = "stopprice stoppx trigger triggerprice",
            Noun = "stop price",
        },
        new NumberOption("trail", order => order.Trail, (ref order, value) => order.Trail = value)
        {
            JsonName = "trail",
            Headers = "trailing trailamount trailingamount trailby",
            Noun = "trailing distance",
        },
        new NumberOption("spend", order => order.Spend, (ref order, value) => order.Spend = value)
        {
            JsonName = "spend",
            Headers = "maxspend cashorderqty",
            Noun = "amount to spend",
        },
        new ChoiceOption(
            "stp",
            [("newest", (byte)CancelNewest), ("oldest", (byte)CancelOldest), ("both", (byte)CancelBoth)],
            order => (byte)order.SelfTradePrevention,
            (ref order, value) => order.SelfTradePrevention = (SelfTradePrevention)value)
        {
            JsonName = "stp",
            Headers = "selftrade selftradeprevention",
            Noun = "stp mode",
        },
        new TimeOption("until", order => order.Until, (ref order, value) => order.Until = value)
        {
            JsonName = "until",
            Headers = "expiry expires expiration expiretime goodtill goodtilldate validuntil",
        },
    ];
}
