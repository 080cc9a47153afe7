using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Http.Json;

// The shapes of the answers, kept apart from the client's types so that neither can change the other by accident.

internal sealed record AccountView(string? Account, bool Operator, bool Sandbox);

internal sealed record AccountStatusView(string Account, bool Operator, bool HasKey, bool Suspended, LimitsView Limits)
{
    public static AccountStatusView Of(AccountStatus it) => new(
        it.Name,
        it.IsOperator,
        it.HasKey,
        it.IsSuspended,
        new LimitsView(it.Limits.OpenOrders, it.Limits.OrderValue, it.Limits.CommandsPerSecond));
}

internal sealed record LimitsView(int? OpenOrders, decimal? OrderValue, int? CommandsPerSecond);

/// <summary>A change that is in force, with the key if it made one.</summary>
internal sealed record ChangeView(string? Key = null, bool Accepted = true);

internal sealed record BookView(
    string Symbol,
    IReadOnlyList<DepthLevel> Bids,
    IReadOnlyList<DepthLevel> Asks,
    bool Halted,
    TradingPhase Phase,
    Indicative? Indicative);

internal sealed record TradeView(Side Side, decimal Price, decimal Quantity, DateTimeOffset Time)
{
    public static TradeView Of(MarketTrade it) => new(it.Side, it.Price, it.Quantity, it.Time);
}

internal sealed record ShownOrderView(ulong Number, Side Side, decimal Price, decimal Quantity, ulong? OwnId)
{
    public static ShownOrderView Of(ShownOrder it, bool isOwnMarked) =>
        new((ulong)it.Number, it.Side, it.Price, it.Quantity, isOwnMarked ? it.OwnId : null);
}

internal sealed record OrderView(ulong Id, string Symbol, Side Side, decimal? Price, decimal Open, bool Waiting)
{
    public static OrderView Of(WorkingOrder order) =>
        new(order.Id, order.Symbol, order.Side, order.Price, order.Open, order.IsWaiting);
}

internal sealed record InstrumentView(
    string Symbol, decimal Tick, decimal Lot, decimal MinPrice, decimal MaxPrice, decimal MaxQuantity, bool Halted)
{
    public TradingPhase Phase { get; init; }

    public string? Schedule { get; init; }

    public decimal? Collar { get; init; }

    public int? CollarSeconds { get; init; }

    public AssetView? Base { get; init; }

    public AssetView? Quote { get; init; }

    public decimal? MakerFee { get; init; }

    public decimal? TakerFee { get; init; }

    public static InstrumentView Of(Instrument it) =>
        new(it.Symbol, it.Tick, it.Lot, it.MinPrice, it.MaxPrice, it.MaxQuantity, it.IsHalted)
        {
            Phase = it.Phase,
            Schedule = it.Schedule,
            Collar = it.Collar,
            CollarSeconds = it.CollarSeconds,
            Base = AssetView.Of(it.Base),
            Quote = AssetView.Of(it.Quote),
            MakerFee = it.Base is null ? null : it.MakerFee,
            TakerFee = it.Base is null ? null : it.TakerFee,
        };
}

internal sealed record AssetView(string Name, int Decimals)
{
    public static AssetView? Of(Asset? asset) => asset is null ? null : new(asset.Name, asset.Decimals);
}

internal sealed record BalanceView(string Asset, decimal Available, decimal Held, decimal Credit)
{
    public static BalanceView Of(Balance it) => new(it.Asset, it.Available, it.Held, it.Credit);
}

internal sealed record FeeView(decimal Amount, string Asset, bool Maker)
{
    public static FeeView? Of(Fee? fee, bool isMaker) => fee is null ? null : new(fee.Amount, fee.Asset, isMaker);
}

internal sealed record AnswerView(bool Accepted, Reason? Reason, string? Explanation, IEnumerable<ReportView> Reports)
{
    public static AnswerView Of(IReadOnlyList<Report> reports)
    {
        var rejection = reports[0].Kind.IsRejection() ? reports[0] : null;
        var views = reports.Select(report => new ReportView(report));
        return new(rejection is null, rejection?.Reason, rejection?.Explanation, views);
    }
}
