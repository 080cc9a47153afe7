using ActorExchange.Actors.Access;
using QuickFix;
using QuickFix.Fields;
using Symbol = ActorExchange.Protocol.Packed.Symbol;

namespace ActorExchange.Gateways.Fix;

/// <summary>
/// The exchange knows an instrument by Symbol alone. A field that could name another instrument is refused, or orders
/// for two contracts would meet in one book.
/// </summary>
/// <param name="exchange">Knows which symbols trade.</param>
/// <param name="currency">The currency that any symbol may be said to trade in, if there is one.</param>
internal sealed class SymbolRules(IAdmission exchange, string? currency)
{
    private static readonly int[] Qualifiers =
    [
        Tags.MaturityMonthYear, Tags.MaturityDate, Tags.PutOrCall, Tags.StrikePrice, Tags.StrikeCurrency,
        Tags.OptAttribute, Tags.SymbolSfx, Tags.SecuritySubType, Tags.ContractSettlMonth, Tags.CouponRate,
        Tags.IssueDate, Tags.RedemptionDate, Tags.RepurchaseTerm, Tags.RepurchaseRate, Tags.Pool, Tags.SettlDate,
        Tags.SettlDate2, Tags.StartDate, Tags.EndDate,
    ];

    // These say nothing more than Symbol does while they have this value.
    private static readonly (int Tag, string Plain)[] Defaults =
    [
        (Tags.NoSecurityAltID, "0"), (Tags.NoUnderlyings, "0"), (Tags.NoLegs, "0"), (Tags.NoStipulations, "0"),
        (Tags.SettlType, "0"), (Tags.PriceType, "2"), (Tags.ContractMultiplier, "1"),
    ];

    public bool Closes(string symbol) => exchange.HasSchedule(Symbol.From(symbol));

    /// <summary>Why the fields name no instrument that trades here, if they do not.</summary>
    public string? Unknown(FieldMap instrument)
    {
        var text = instrument.Text(Tags.Symbol);
        var symbol = Symbol.From(text);
        return !symbol.IsValid ? Symbol.Rule
            : !exchange.Trades(symbol)
                ? $"{text} is not listed: a SecurityListRequest (35=x) gives the symbols that are"
            : Objection(instrument, text);
    }

    /// <summary>Why the fields say more about the instrument than its symbol does, if they do.</summary>
    public string? Objection(FieldMap fields, string symbol) =>
        Qualifier(fields, symbol) is not 0 and var tag
            ? $"tag {tag} names an instrument that Symbol alone does not: give its own symbol, and leave the tag out"
        : ForeignCurrency(fields, symbol) is not 0 and var other
            ? $"tag {other} names a currency that Symbol alone does not: leave it out, or have the host set "
                + "host.fix.currency"
        : null;

    private static int Qualifier(FieldMap fields, string symbol)
    {
        if (Array.Find(Qualifiers, fields.IsSetField) is not 0 and var qualifier)
            return qualifier;
        foreach (var (tag, plain) in Defaults)
        {
            if ((fields.Optional(tag) ?? plain) != plain)
                return tag;
        }

        // ESH0 is a future by its name, but ES as a future is any of many.
        var isContract = symbol.Any(char.IsAsciiDigit);
        return (fields.Optional(Tags.SecurityID) ?? symbol) != symbol ? Tags.SecurityID
            : isContract ? 0
            : fields.Optional(Tags.SecurityType) is not (null or "CS" or "FOR" or "MF" or "NONE") ? Tags.SecurityType
            : fields.Optional(Tags.CFICode) is ['F' or 'O', ..] ? Tags.CFICode
            : 0;
    }

    private int ForeignCurrency(FieldMap fields, string symbol)
    {
        var isPair = symbol is [_, _, _, '/', _, _, _];
        var parts = symbol.Length == 6 && symbol.All(char.IsAsciiLetterUpper)
            ? [symbol[..3]]
            : symbol.Split('/', '-', '_', '.', ':');

        // For a pair such as EUR/USD, Currency is that of OrderQty, which the exchange counts in the first.
        return fields.Optional(Tags.Currency) is { } dealt && !(isPair ? dealt == parts[0] : IsNamed(dealt))
            ? Tags.Currency
            : fields.Optional(Tags.SettlCurrency) is { } settled && !IsNamed(settled) ? Tags.SettlCurrency
            : 0;

        bool IsNamed(string code) => code == currency || parts.Contains(code);
    }
}
