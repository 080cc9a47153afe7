using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Gateways.Http.Json;

/// <summary>Reads a new order. The exchange decides whether its values suit the instrument and each other.</summary>
internal static class OrderForm
{
    public static string[] Names { get; } =
        ["id", "symbol", "side", "price", "quantity", "timeInForce", "postOnly", "show", "stop", "stp", "until"];

    public static PlaceOrder Read(Fields body) => new(
        body.Only(Names).Id(),
        body.Symbol(),
        body.Choice("side", ("buy", Side.Buy), ("sell", Side.Sell)),
        Price(body),
        body.Number("quantity"))
    {
        TimeInForce = body.Has("timeInForce") ? TimeInForceIn(body) : default,
        PostOnly = body.Has("postOnly") && body.Choice("postOnly", ("true", true), ("false", false)),
        Show = body.Has("show") ? body.Number("show") : null,
        Stop = body.Has("stop") ? body.Number("stop") : null,
        SelfTradePrevention = body.Has("stp") ? Prevention(body) : default,
        Until = body.Has("until") ? Until(body) : null,
    };

    // A market order has to be asked for: JavaScript drops an undefined price, and writes NaN as null.
    private static decimal? Price(Fields body) => body.Find("price")?.ToUpperInvariant() switch
    {
        null => throw ProblemException.BadField("price", "is missing; for a market order give \"market\""),
        "MARKET" or "MKT" => null,
        _ => body.Number("price"),
    };

    private static TimeInForce TimeInForceIn(Fields body) => body.Choice(
        "timeInForce",
        ("gtc", TimeInForce.GoodTillCancel),
        ("ioc", TimeInForce.ImmediateOrCancel),
        ("fok", TimeInForce.FillOrKill));

    private static SelfTradePrevention Prevention(Fields body) => body.Choice(
        "stp",
        ("newest", SelfTradePrevention.CancelNewest),
        ("oldest", SelfTradePrevention.CancelOldest),
        ("both", SelfTradePrevention.CancelBoth));

    private static DateTimeOffset Until(Fields body)
    {
        try
        {
            return new DateTimeOffset(TimeText.Parse(body.Text("until")), TimeSpan.Zero);
        }
        catch (FormatException error)
        {
            throw ProblemException.BadField("until", error.Message);
        }
    }
}
