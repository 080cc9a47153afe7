using System.Globalization;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using QuickFix;
using QuickFix.Fields;
using FixSide = QuickFix.Fields.Side;
using FixTimeInForce = QuickFix.Fields.TimeInForce;
using Side = ActorExchange.Matching.Side;
using TimeInForce = ActorExchange.Matching.TimeInForce;

namespace ActorExchange.Gateways.Fix.Orders;

/// <summary>What a NewOrderSingle or a replace asks for, in FIX's own codes.</summary>
internal sealed record OrderTerms(string Symbol, char Side, char Type, decimal Quantity)
{
    private const string PostOnly = "6";

    // To ignore one of these would execute an order that its sender did not give.
    private static readonly int[] UnsupportedTags =
    [
        Tags.MinQty, Tags.CashOrderQty, Tags.OrderPercent, Tags.EffectiveTime, Tags.MaxShow, Tags.PegOffsetValue,
        Tags.DiscretionInst, Tags.DiscretionOffsetValue, Tags.TargetStrategy,
    ];

    public decimal? Price { get; init; }

    public decimal? StopPx { get; init; }

    public char? Duration { get; init; }

    public DateTimeOffset? Until { get; init; }

    public decimal? MaxFloor { get; init; }

    public string? ExecInst { get; init; }

    /// <summary>The sender's own label, which is only sent back.</summary>
    public string? Account { get; init; }

    public Side ExchangeSide => Side == FixSide.BUY ? Matching.Side.Buy : Matching.Side.Sell;

    public static OrderTerms Read(Message order) => new(
        order.Text(Tags.Symbol),
        order.GetChar(Tags.Side),
        order.GetChar(Tags.OrdType),
        order.Number(Tags.OrderQty) ?? throw new RequiredTagMissing(Tags.OrderQty))
    {
        Price = order.Number(Tags.Price),
        StopPx = order.Number(Tags.StopPx),
        Duration = order.Optional(Tags.TimeInForce)?[0],
        Until = ReadExpiry(order),
        MaxFloor = order.Number(Tags.MaxFloor),
        ExecInst = order.OptionalText(Tags.ExecInst),
        Account = order.OptionalText(Tags.Account),
    };

    public static string? UnsupportedTag(Message order) =>
        Array.Find(UnsupportedTags, order.IsSetField) is not 0 and var tag ? $"tag {tag} is not supported" : null;

    /// <summary>Why the exchange cannot be asked for this, if it cannot.</summary>
    public string? Objection() =>
        Side is not (FixSide.BUY or FixSide.SELL) ? "Side must be 1 or 2"
        : Type is < OrdType.MARKET or > OrdType.STOP_LIMIT ? "OrdType must be 1, 2, 3 or 4"
        : Type is OrdType.LIMIT or OrdType.STOP_LIMIT != Price.HasValue
            ? "Price goes with OrdType 2 and 4, and no other"
        : Type >= OrdType.STOP != StopPx.HasValue ? "StopPx goes with OrdType 3 and 4, and no other"
        : ExchangeTimeInForce() is null ? "TimeInForce must be 0, 1, 3, 4 or 6"
        : Duration == FixTimeInForce.GOOD_TILL_DATE != Until.HasValue
            ? "ExpireTime or ExpireDate goes with TimeInForce 6, and no other"
        : ExecInst is not (null or PostOnly) ? "ExecInst must be 6"
        : null;

    /// <summary>The first field, other than the price and the quantity, that a replace states differently.</summary>
    public string? ChangedBy(OrderTerms replace) =>
        replace.Type != Type && (Type, replace.Type) is not (OrdType.STOP_LIMIT, OrdType.LIMIT) ? "OrdType"
        : (replace.StopPx ?? StopPx) != StopPx ? "StopPx"
        : replace.Duration is not null && replace.Duration != (Duration ?? FixTimeInForce.DAY) ? "TimeInForce"
        : (replace.Until ?? Until) != Until ? "ExpireTime"
        : (replace.MaxFloor ?? MaxFloor) != MaxFloor ? "MaxFloor"
        : (replace.ExecInst ?? ExecInst) != ExecInst ? "ExecInst"
        : null;

    public PlaceOrder ToCommand(ulong id, SelfTradePrevention prevention) => new(
        id, Symbol, ExchangeSide, Price, Quantity)
    {
        TimeInForce = ExchangeTimeInForce()!.Value,
        PostOnly = ExecInst == PostOnly,
        Show = MaxFloor,
        Stop = StopPx,
        SelfTradePrevention = prevention,
        Until = Until,
    };

    private static DateTimeOffset? ReadExpiry(Message order) =>
        order.IsSetField(Tags.ExpireTime) ? new DateTimeOffset(order.GetDateTime(Tags.ExpireTime).Ticks, TimeSpan.Zero)
        : order.Optional(Tags.ExpireDate) is not { } text ? null
        : DateOnly.TryParseExact(text, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? new DateTimeOffset(date, TimeOnly.MaxValue, TimeSpan.Zero)
        : throw new IncorrectTagValue(Tags.ExpireDate);

    // The exchange never closes, so a day order lasts until it is cancelled.
    private TimeInForce? ExchangeTimeInForce() => Duration switch
    {
        null or FixTimeInForce.DAY or FixTimeInForce.GOOD_TILL_CANCEL or FixTimeInForce.GOOD_TILL_DATE =>
            TimeInForce.GoodTillCancel,
        FixTimeInForce.IMMEDIATE_OR_CANCEL => TimeInForce.ImmediateOrCancel,
        FixTimeInForce.FILL_OR_KILL => TimeInForce.FillOrKill,
        _ => null,
    };
}
