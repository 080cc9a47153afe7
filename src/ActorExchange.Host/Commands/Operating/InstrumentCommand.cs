using System.CommandLine;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using static ActorExchange.Host.Commands.Operating.OperatorCommand;

namespace ActorExchange.Host.Commands.Operating;

/// <summary><c>exchange instrument</c>.</summary>
internal static class InstrumentCommand
{
    public static Command Create() => new("instrument", "List, change and delist instruments on a running host.")
    {
        new Command("add", "List an instrument.")
            .Changing(new SymbolArgument(), ChangeKind.ListInstrument, "is listed", Terms()),
        new Command("change", "Change some of an instrument's terms, such as its fees.")
            .Changing(new SymbolArgument(), ChangeKind.ChangeInstrument, "has its new terms", Terms()),
        new Command("delist", "Remove an instrument's orders, and reject new ones.")
            .Changing(new SymbolArgument(), ChangeKind.DelistInstrument, "is delisted, and has no orders"),
        new Command("list", "Show every instrument.").Listing<Instrument>(
            async client => (await client.GetInstrumentsAsync()).OrderBy(it => it.Symbol, StringComparer.Ordinal),
            ("symbol", it => it.Symbol),
            ("state", StateOf),
            ("tick", it => it.Tick),
            ("lot", it => it.Lot),
            ("base", it => it.Base?.Name),
            ("quote", it => it.Quote?.Name),
            ("maker-fee", it => it.MakerFee),
            ("taker-fee", it => it.TakerFee),
            ("min-price", it => it.MinPrice),
            ("max-price", it => it.MaxPrice),
            ("max-quantity", it => it.MaxQuantity),
            ("schedule", it => it.Schedule),
            ("collar", it => it.Collar)),
    };

    private static string StateOf(Instrument instrument) => instrument switch
    {
        { Phase: TradingPhase.Closed } => "closed",
        { IsHalted: true } => "halted",
        { Phase: TradingPhase.Call } => "call",
        _ => "trading",
    };

    private static Option<string>[] Terms() =>
    [
        Setting("tick", "STEP", "Every price is a multiple of this."),
        Setting("lot", "STEP", "Every quantity is a multiple of this."),
        Setting("min-price", "PRICE", "The lowest price."),
        Setting("max-price", "PRICE", "The highest price."),
        Setting("max-quantity", "QUANTITY", "The largest quantity of one order."),
        Setting("base", "ASSET", "What a quantity counts. With it, orders need a balance."),
        Setting("quote", "ASSET", "What a price is in."),
        Setting("maker-fee", "SHARE", "What a resting order pays, such as 0.001 for 0.1%. Below 0 it is a rebate."),
        Setting("taker-fee", "SHARE", "What an incoming order pays."),
        Setting("schedule", "NAME", "Its trading hours, from exchange.schedules, or off."),
        Setting("collar", "PERCENT", "An order that would trade further from the last trade starts a call. 0 is off."),
        Setting("collar-seconds", "SECONDS", "How long that call lasts."),
    ];
}
