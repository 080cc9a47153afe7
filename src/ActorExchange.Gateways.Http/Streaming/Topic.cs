using ActorExchange.Gateways.Http.Json;

namespace ActorExchange.Gateways.Http.Streaming;

/// <summary>What a subscription is to: an instrument's book by level, or order by order.</summary>
internal sealed record Topic(string Symbol, bool IsByOrder)
{
    private const string Orders = "orders";

    /// <summary>Tells the messages of a symbol's two subscriptions apart. Those by level have none.</summary>
    public string? Feed => IsByOrder ? Orders : null;

    /// <summary>Unique, since a symbol has no space.</summary>
    public string Name => $"{Symbol} {Feed}";

    public static Topic Read(Fields message) => new(
        message.Only("type", "symbol", "feed").Symbol(),
        message.Has("feed") && message.Choice("feed", ("levels", false), (Orders, true)));
}
