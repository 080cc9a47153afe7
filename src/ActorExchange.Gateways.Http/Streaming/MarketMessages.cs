using ActorExchange.Gateways.Http.Json;
using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Http.Streaming;

/// <summary>The messages of one subscription.</summary>
internal sealed class MarketMessages(Topic topic, bool isOwnMarked)
{
    private MarketStatus now;

    public object Next(MarketEvent news)
    {
        now = now.After(news);
        var (symbol, feed, sequence) = (topic.Symbol, topic.Feed, news.Sequence);
        return news switch
        {
            Depth it => Snapshot("depth", it.Bids, it.Asks),
            OrderDepth it => Snapshot("orders", it.Bids.Select(View), it.Asks.Select(View)),
            LevelChanged it => new { Type = "level", symbol, sequence, it.Side, it.Price, it.Quantity },
            MarketTrade it => new { Type = "trade", symbol, feed, sequence, it.Side, it.Price, it.Quantity, it.Time },
            OrderAdded it => Added(View(it.Order)),
            OrderReduced it => Changed("order-reduced", it.Number, it.Quantity),
            OrderFilled it => Changed("order-filled", it.Number, it.Quantity, it.Filled),
            OrderRemoved it => Changed("order-removed", it.Number),

            // Phases come as a status too, so that a subscriber that knows only halts misses no sequence number.
            HaltChanged or PhaseChanged or IndicativeChanged =>
                new { Type = "status", symbol, feed, sequence, Halted = now.IsHalted, now.Phase, now.Indicative },
            _ => throw new NotSupportedException($"{news.GetType().Name} has no JSON form."),
        };

        object Snapshot<T>(string type, IEnumerable<T> bids, IEnumerable<T> asks) =>
            new { type, symbol, feed, sequence, bids, asks, Halted = now.IsHalted, now.Phase, now.Indicative };

        object Added(ShownOrderView it) =>
            new { Type = "order-added", symbol, feed, sequence, it.Number, it.Side, it.Price, it.Quantity, it.OwnId };

        object Changed(string type, long number, decimal? quantity = null, decimal? filled = null) =>
            new { type, symbol, feed, sequence, Number = (ulong)number, filled, quantity };
    }

    private ShownOrderView View(ShownOrder order) => ShownOrderView.Of(order, isOwnMarked);
}
