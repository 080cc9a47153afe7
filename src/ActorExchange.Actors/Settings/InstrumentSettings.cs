using ActorExchange.Actors.Access;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Settings;

/// <summary>Reads <c>exchange.instruments</c>.</summary>
internal static class InstrumentSettings
{
    public static Dictionary<Symbol, InstrumentSpec> Read(
        SettingsReader exchange, FundsRules funds, IReadOnlyDictionary<string, Schedule> schedules)
    {
        var listed = new Dictionary<Symbol, InstrumentSpec>();
        foreach (var (name, block) in exchange.Named("instruments"))
        {
            var symbol = Symbol.From(name);
            listed.Add(symbol.IsValid ? symbol : throw block.Bad(Symbol.Rule), ReadOne(block, funds, schedules));
        }
        return listed;
    }

    public static InstrumentSpec ReadOne(
        SettingsReader block, FundsRules funds, IReadOnlyDictionary<string, Schedule> schedules)
    {
        block.Only(
            "tick", "lot", "min-price", "max-price", "max-quantity", "base", "quote", "maker-fee", "taker-fee",
            "schedule", "collar", "collar-seconds");
        var (tick, lot) = (Step(block, "tick"), Step(block, "lot"));
        var funding = FundsSettings.ReadFunding(block, tick, lot, funds);
        var minPrice = Multiple(block, "min-price", tick, "tick") ?? (funding is null ? 0 : 1);
        var maxPrice = Multiple(block, "max-price", tick, "tick") ?? long.MaxValue / tick.Units;
        var maxLots = Multiple(block, "max-quantity", lot, "lot") ?? DefaultMaxLots(lot);
        if (funding is not null && minPrice < 1)
            throw block.Expected("min-price", "above 0, as every price must be on an instrument with assets");
        if (maxPrice < minPrice)
            throw block.Bad("max-price", "is below min-price");
        if (maxLots < 1)
            throw block.Expected("max-quantity", "above 0");
        return new(tick, lot, new BookLimits(minPrice, maxPrice, maxLots * lot.Units))
        {
            Funding = funding,
            Day = ScheduleSettings.ReadTerms(block, schedules),
        };
    }

    // 10^12 lots, or a quantity of 10^12 if that is more, as far as it has 18 digits with the lot's decimal places.
    private static long DefaultMaxLots(Amount lot)
    {
        var units = InstrumentSpec.DefaultMaxLots;
        for (var place = 0; place < lot.Scale && units <= long.MaxValue / 10; place++)
            units *= 10;
        return Math.Max(units / lot.Units, Math.Min(InstrumentSpec.DefaultMaxLots, long.MaxValue / lot.Units));
    }

    private static Amount Step(SettingsReader block, string key) =>
        !block.Has(key) ? new Amount(1)
        : block.Number(key) is { Units: > 0 } step ? step
        : throw block.Expected(key, "above 0");

    private static long? Multiple(SettingsReader block, string key, Amount step, string stepName) =>
        !block.Has(key) ? null
        : block.Number(key).CountOf(step) is not Amount.OffStep and var count ? count
        : throw block.Expected(key, $"a multiple of the {stepName}, {step}, with up to 18 digits");
}
