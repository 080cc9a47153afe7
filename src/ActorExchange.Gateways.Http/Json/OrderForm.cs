using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Gateways.Http.Json;

/// <summary>A new order in JSON. The exchange decides whether its values suit the instrument and each other.</summary>
internal static class OrderForm
{
    public static string[] Names { get; } =
    [
        "id", "symbol", "side", "price", "quantity",
        .. OrderOptions.All.Select(option => option.JsonName).OfType<string>(),
    ];

    public static PlaceOrder Read(Fields body)
    {
        var order = new PlaceOrder(
            body.Only(Names).Id(),
            body.Symbol(),
            body.Choice("side", ("buy", Side.Buy), ("sell", Side.Sell)),
            Price(body),
            body.Number("quantity"));
        var options = default(PackedCommand);
        foreach (var option in OrderOptions.All)
        {
            if (option.JsonName is { } name && body.Has(name))
                Apply(option, body, name, ref options);
        }
        return order.WithOptionsOf(options);
    }

    /// <summary>The fields that would place an order, without the options that are at their default.</summary>
    public static Dictionary<string, object> Write(PlaceOrder order)
    {
        var (packed, fields) = (order.Pack(), new Dictionary<string, object>
        {
            ["id"] = order.Id,
            ["symbol"] = order.Symbol,
            ["side"] = order.Side,
            ["price"] = order.Price ?? (object)"market",
            ["quantity"] = order.Quantity,
        });
        foreach (var option in OrderOptions.All)
        {
            if (option.JsonName is { } name && ValueOf(option, packed) is { } value)
                fields[name] = value;
        }
        return fields;
    }

    // A market order has to be asked for: JavaScript drops an undefined price, and writes NaN as null.
    public static decimal? Price(Fields body) => body.Find("price")?.ToUpperInvariant() switch
    {
        null => throw ProblemException.BadField("price", "is missing; for a market order give \"market\""),
        "MARKET" or "MKT" => null,
        _ => body.Number("price"),
    };

    private static object? ValueOf(OrderOption option, PackedCommand order) => option switch
    {
        SwitchOption onOff when onOff.IsOn(order) => true,
        NumberOption number => number.Get(order).ToNullableDecimal(),
        TimeOption time when time.Get(order) is > 0 and var ticks => new DateTimeOffset(ticks, TimeSpan.Zero),
        ChoiceOption choice when choice.Get(order) is > 0 and var value =>
            Array.Find(choice.Choices, one => one.Value == value).Word,
        _ => null,
    };

    private static void Apply(OrderOption option, Fields body, string name, ref PackedCommand order)
    {
        switch (option)
        {
            case SwitchOption onOff when body.IsOn(name):
                onOff.TurnOn(ref order);
                break;
            case NumberOption number:
                number.Set(ref order, Amount.From(body.Number(name)));
                break;
            case TimeOption time:
                time.Set(ref order, body.Time(name).UtcTicks);
                break;
            case ChoiceOption choice:
                choice.Set(ref order, body.Choice(name, choice.Choices));
                break;
        }
    }
}
