using ActorExchange.Matching;

namespace ActorExchange.Protocol;

/// <summary>How an instrument trades, as its market data has told so far.</summary>
internal readonly record struct MarketStatus(bool IsHalted, TradingPhase Phase, Indicative? Indicative)
{
    public static MarketStatus Of(Depth depth) => new(depth.IsHalted, depth.Phase, depth.Indicative);

    public MarketStatus After(MarketEvent news) => news switch
    {
        Depth depth => Of(depth),
        OrderDepth depth => new(depth.IsHalted, depth.Phase, depth.Indicative),
        PhaseChanged next => new(IsHalted || next.Phase == TradingPhase.Closed, next.Phase, Indicative: null),
        IndicativeChanged auction => this with { Indicative = auction.Indicative },
        HaltChanged halt => this with { IsHalted = halt.IsHalted },
        _ => this,
    };
}
