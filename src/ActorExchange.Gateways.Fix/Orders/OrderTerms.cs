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
    private const string PostOnly = "6", Trailing = "a";

    public decimal? Price { get; init; }

    public decimal? StopPx { get; init; }

    public char? Duration { get; init; }

    public DateTimeOffset? Until { get; init; }

    public decimal? MaxFloor { get; init; }

    public decimal? MinQty { get; init; }

    /// <summary>A trailing stop's distance. Engines disagree on its sign, which is therefore ignored.</summary>
    public decimal? PegOffset { get; init; }

    public string? ExecInst { get; init; }

    /// <summary>The sender's own label, which is only sent back.</summary>
    public string? Account { get; init; }

    public Side ExchangeSide => Side == FixSide.BUY ? Matching.Side.Buy : Matching.Side.Sell;

    public bool IsSale => IsSell(Side);

    public bool Waits() => (StopPx ?? PegOffset) is not null;

    public static OrderTerms Read(Message order)
    {
        var type = order.GetChar(Tags.OrdType);
        var quantity = order.Number(Tags.OrderQty) ?? throw BadFieldException.Missing(Tags.OrderQty);
        return new OrderTerms(order.Text(Tags.Symbol), order.GetChar(Tags.Side), type, quantity)
        {
            Price = ReadPrice(order, type),
            StopPx = ReadStop(order, type),
            Duration = order.Optional(Tags.TimeInForce)?[0],
            Until = ReadExpiry(order),
            MaxFloor = order.Number(Tags.MaxFloor),
            MinQty = ReadMinimum(order),
            PegOffset = order.Number(Tags.PegOffsetValue),
            ExecInst = order.OptionalText(Tags.ExecInst),
            Account = order.OptionalText(Tags.Account),
        };
    }

    // Many clients fill in a price whatever the type: the last one that they saw, or 0.
    public static decimal? ReadPrice(Message order, char type) => type is OrdType.MARKET or OrdType.STOP ? null
        : order.Number(Tags.Price) is var price && (price, type) is (0, OrdType.PEGGED) ? null : price;

    public static decimal? ReadStop(Message order, char type) =>
        order.Number(Tags.StopPx) is var stop && stop == 0 && !IsStop(type) ? null : stop;

    /// <summary>Why the exchange cannot be asked for this, if it cannot.</summary>
    public string? Objection(Message order) =>
        Side != FixSide.BUY && !IsSale ? "Side must be 1 (buy), 2 (sell), or 5 or 6 (sell short)"
        : Type is not ((>= OrdType.MARKET and <= OrdType.STOP_LIMIT) or OrdType.PEGGED)
            ? "OrdType must be 1 (market), 2 (limit), 3 (stop), 4 (stop-limit) or P (trailing stop)"
        : Type == OrdType.PEGGED != PegOffset.HasValue || ExecInst == Trailing != PegOffset.HasValue
            ? "a trailing stop needs all of OrdType P, ExecInst a and PegOffsetValue (211), and no other order has them"
        : PegOffset.HasValue && order.Optional(Tags.PegOffsetType) is not (null or "0")
            ? "PegOffsetType must be 0 (price), or left out"
        : Type is OrdType.LIMIT or OrdType.STOP_LIMIT && Price is null ? "OrdType 2 and 4 need a Price (44)"
        : IsStop(Type) != StopPx.HasValue ? "StopPx goes with OrdType 3 and 4, and no other"
        : ExchangeTimeInForce() is null ? "TimeInForce must be 0, 1, 3, 4 or 6"
        : Duration == FixTimeInForce.GOOD_TILL_DATE != Until.HasValue
            ? "ExpireTime or ExpireDate goes with TimeInForce 6, and no other"
        : ExecInst is not (null or PostOnly or Trailing) ? "ExecInst must be 6 (post only), a (trailing), or left out"
        : null;

    /// <summary>Whether a cancel's or a replace's Symbol and Side, where it has them, are these.</summary>
    public bool IsNamedBy(Message request) => (request.OptionalText(Tags.Symbol) ?? Symbol) == Symbol
        && (request.Optional(Tags.Side) is not [var side] || side == Side || (IsSale && IsSell(side)));

    /// <summary>The first field, other than the prices and the quantity, that a replace states differently.</summary>
    public string? ChangedBy(Message replace) =>
        replace.Optional(Tags.OrdType) is [var type] && type != Type
            && (Type, type) is not (OrdType.STOP_LIMIT, OrdType.LIMIT) ? "OrdType"
        : StopPx is null && ReadStop(replace, Type) is not null ? "StopPx"
        : (ReadMinimum(replace) ?? MinQty) != MinQty ? "MinQty"
        : (replace.Number(Tags.PegOffsetValue) ?? PegOffset) != PegOffset ? "PegOffsetValue"
        : replace.Optional(Tags.TimeInForce) is [var time] && time != (Duration ?? FixTimeInForce.DAY) ? "TimeInForce"
        : ReadExpiry(replace) is { } until && !ExpiresAt(until) ? "ExpireTime"
        : (replace.Number(Tags.MaxFloor) ?? MaxFloor) != MaxFloor ? "MaxFloor"
        : (replace.OptionalText(Tags.ExecInst) ?? ExecInst) != ExecInst ? "ExecInst"
        : null;

    public PlaceOrder ToCommand(ulong id, SelfTradePrevention prevention, bool closes) => new(
        id, Symbol, ExchangeSide, Price, Quantity)
    {
        TimeInForce = ExchangeTimeInForce()!.Value,
        PostOnly = ExecInst == PostOnly,
        Show = MaxFloor == 0 ? null : MaxFloor,
        Hidden = MaxFloor == 0,
        Minimum = MinQty,
        Trail = PegOffset is { } offset ? Math.Abs(offset) : null,

        // FIX's default. Where nothing closes, a day order lasts until it is cancelled.
        Day = closes && Duration is null or FixTimeInForce.DAY,
        Stop = StopPx,
        SelfTradePrevention = prevention,
        Until = Until,
    };

    private static bool IsSell(char side) => side is FixSide.SELL or FixSide.SELL_SHORT or FixSide.SELL_SHORT_EXEMPT;

    private static bool IsStop(char type) => type is OrdType.STOP or OrdType.STOP_LIMIT;

    private static decimal? ReadMinimum(Message order) =>
        order.Number(Tags.MinQty) is not 0 and var least ? least : null;

    private static DateTimeOffset? ReadExpiry(Message order) =>
        order.IsSetField(Tags.ExpireTime) ? ToMicroseconds(order.GetDateTime(Tags.ExpireTime))
        : order.Optional(Tags.ExpireDate) is not { } text ? null
        : DateOnly.TryParseExact(text, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? new DateTimeOffset(date, TimeOnly.MaxValue, TimeSpan.Zero)
        : throw BadFieldException.Wrong(Tags.ExpireDate, "a date like 20300131");

    // The library reads a fraction through a double, and can come out one tick short.
    private static DateTimeOffset ToMicroseconds(DateTime time)
    {
        var ticks = Math.Min(time.Ticks + 1, DateTime.MaxValue.Ticks);
        return new DateTimeOffset(ticks - (ticks % TimeSpan.TicksPerMicrosecond), TimeSpan.Zero);
    }

    // Reports give the time in milliseconds, and some engines keep only its seconds.
    private bool ExpiresAt(DateTimeOffset stated) => Until is { } until
        && ((until - stated).Duration() < TimeSpan.FromMilliseconds(1)
            || stated.UtcTicks == until.UtcTicks - (until.UtcTicks % TimeSpan.TicksPerSecond));

    private TimeInForce? ExchangeTimeInForce() => Duration switch
    {
        null or FixTimeInForce.DAY or FixTimeInForce.GOOD_TILL_CANCEL or FixTimeInForce.GOOD_TILL_DATE =>
            TimeInForce.GoodTillCancel,
        FixTimeInForce.IMMEDIATE_OR_CANCEL => TimeInForce.ImmediateOrCancel,
        FixTimeInForce.FILL_OR_KILL => TimeInForce.FillOrKill,
        _ => null,
    };
}
