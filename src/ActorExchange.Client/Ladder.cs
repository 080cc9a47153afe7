using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Client;

/// <summary>An instrument's depth, kept up to date from its market data.</summary>
internal sealed class Ladder(string symbol)
{
    private readonly SortedDictionary<decimal, decimal> bids = new(Comparer<decimal>.Create((a, b) => b.CompareTo(a)));
    private readonly SortedDictionary<decimal, decimal> asks = [];

    public string Symbol => symbol;

    public MarketStatus Status { get; private set; }

    public MarketTrade? LastTrade { get; private set; }

    /// <summary>Best first.</summary>
    public IEnumerable<DepthLevel> Levels(Side side) =>
        Of(side).Select(level => new DepthLevel(level.Key, level.Value));

    public void Apply(MarketEvent news)
    {
        Status = Status.After(news);
        switch (news)
        {
            case Depth depth:
                Replace(bids, depth.Bids);
                Replace(asks, depth.Asks);
                break;
            case LevelChanged { Quantity: 0 } gone:
                Of(gone.Side).Remove(gone.Price);
                break;
            case LevelChanged level:
                Of(level.Side)[level.Price] = level.Quantity;
                break;
            case MarketTrade trade:
                LastTrade = trade;
                break;
        }
    }

    private static void Replace(SortedDictionary<decimal, decimal> side, IReadOnlyList<DepthLevel> levels)
    {
        side.Clear();
        foreach (var (price, quantity) in levels)
            side.Add(price, quantity);
    }

    private SortedDictionary<decimal, decimal> Of(Side side) => side == Side.Buy ? bids : asks;
}
