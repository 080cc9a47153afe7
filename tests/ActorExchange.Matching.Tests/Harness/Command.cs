using System.Globalization;

namespace ActorExchange.Matching.Tests.Harness;

/// <summary>One line of a test. A key is <c>id</c> or <c>account:id</c>, and a number may be <c>max-1</c>.</summary>
/// <remarks>
/// <code>
/// B|S key price|MKT quantity [ioc] [fok] [post] [show=N] [stop=N] [stp=newest|oldest|both] [until=N]
///     [hidden] [day] [min=N] [trail=N]
/// M key price|MKT quantity [stop=N] | C key | ALL account | DROP key | NOW time | HALT | RESUME
/// AUCTION | UNCROSS | CLOSE | COLLAR percent|off
/// </code>
/// </remarks>
internal abstract record Command
{
    public static Command Parse(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
    {
        [var side and ("B" or "S"), var key, var price, var quantity, .. var options] => new Submit(options.Aggregate(
            new Order(ParseKey(key), side == "B" ? Side.Buy : Side.Sell, Limit(price), Number(quantity)), WithOption)),
        ["M", var key, var price, var quantity] => new Modify(ParseKey(key), Number(price), Number(quantity)),
        ["M", var key, var price, var quantity, ['s', 't', 'o', 'p', '=', .. var stop]] =>
            new ModifyStop(ParseKey(key), Limit(price), Number(quantity), Number(stop)),
        ["AUCTION"] => new Begin(TradingPhase.Call),
        ["UNCROSS"] => new Begin(TradingPhase.Continuous),
        ["CLOSE"] => new Begin(TradingPhase.Closed),
        ["COLLAR", var percent] => new SetCollar(percent == "off" ? null : Number(percent)),
        ["C", var key] => new Cancel(ParseKey(key)),
        ["ALL", var account] => new CancelAll((int)Number(account)),
        ["DROP", var key] => new Drop(ParseKey(key)),
        ["NOW", var time] => new Advance(Number(time)),
        ["HALT"] => new Halt(true),
        ["RESUME"] => new Halt(false),
        _ => throw new FormatException($"Not a command: {line}"),
    };

    public static Order ParseOrder(string line) => ((Submit)Parse(line)).Order;

    private static Order WithOption(Order order, string option) => option.Split('=') switch
    {
        ["ioc"] => order with { TimeInForce = TimeInForce.ImmediateOrCancel },
        ["fok"] => order with { TimeInForce = TimeInForce.FillOrKill },
        ["post"] => order with { PostOnly = true },
        ["hidden"] => order with { Hidden = true },
        ["day"] => order with { Day = true },
        ["min", var least] => order with { Minimum = Number(least) },
        ["trail", var trail] => order with { Trail = Number(trail) },
        ["show", var show] => order with { Show = Number(show) },
        ["stop", var stop] => order with { Stop = Number(stop) },
        ["until", var until] => order with { Until = Number(until) },
        ["stp", var mode] => order with { SelfTradePrevention = Prevention(mode) },
        _ => throw new FormatException($"Not an option: {option}"),
    };

    private static OrderKey ParseKey(string text) => text.Split(':') is [var account, var id]
        ? ParseKey(id) with { Account = (int)Number(account) }
        : new OrderKey(0, ulong.Parse(text, CultureInfo.InvariantCulture));

    private static SelfTradePrevention Prevention(string mode) =>
        Enum.Parse<SelfTradePrevention>("Cancel" + mode, ignoreCase: true);

    private static long? Limit(string text) => text == "MKT" ? null : Number(text);

    private static long Number(string text) => text switch
    {
        "max" => long.MaxValue,
        "min" => long.MinValue,
        ['m', _, _, .. var offset] => Number(text[..3]) + Number(offset),
        _ => long.Parse(text, CultureInfo.InvariantCulture),
    };

    internal sealed record Submit(Order Order) : Command;

    internal sealed record Modify(OrderKey Key, long Price, long Quantity) : Command;

    internal sealed record ModifyStop(OrderKey Key, long? Price, long Quantity, long Stop) : Command;

    internal sealed record Begin(TradingPhase Phase) : Command;

    internal sealed record SetCollar(decimal? Percent) : Command;

    internal sealed record Cancel(OrderKey Key) : Command;

    internal sealed record CancelAll(int Account) : Command;

    internal sealed record Drop(OrderKey Key) : Command;

    internal sealed record Advance(long Now) : Command;

    internal sealed record Halt(bool IsHalted) : Command;
}
