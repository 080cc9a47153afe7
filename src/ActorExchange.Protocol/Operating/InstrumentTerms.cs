namespace ActorExchange.Protocol;

/// <summary>
/// An instrument's settings, as in a settings file. What is null has its default in a new listing, and stays as it is
/// in a change.
/// </summary>
public sealed record InstrumentTerms
{
    /// <inheritdoc cref="Instrument.Tick"/>
    public decimal? Tick { get; init; }

    /// <inheritdoc cref="Instrument.Lot"/>
    public decimal? Lot { get; init; }

    /// <inheritdoc cref="Instrument.MinPrice"/>
    public decimal? MinPrice { get; init; }

    /// <inheritdoc cref="Instrument.MaxPrice"/>
    public decimal? MaxPrice { get; init; }

    /// <inheritdoc cref="Instrument.MaxQuantity"/>
    public decimal? MaxQuantity { get; init; }

    /// <summary>The asset that a quantity counts.</summary>
    public string? Base { get; init; }

    /// <summary>The asset that a price is in.</summary>
    public string? Quote { get; init; }

    /// <inheritdoc cref="Instrument.MakerFee"/>
    public decimal? MakerFee { get; init; }

    /// <inheritdoc cref="Instrument.TakerFee"/>
    public decimal? TakerFee { get; init; }

    /// <summary>The name of its trading hours in the settings, or <c>off</c> for none.</summary>
    public string? Schedule { get; init; }

    /// <summary>How far from the last trade an order may trade, in percent, or 0 for any distance.</summary>
    public decimal? Collar { get; init; }

    /// <inheritdoc cref="Instrument.CollarSeconds"/>
    public int? CollarSeconds { get; init; }

    internal static InstrumentTerms Of(Instrument it) => new()
    {
        Tick = it.Tick,
        Lot = it.Lot,
        MinPrice = it.MinPrice,
        MaxPrice = it.MaxPrice,
        MaxQuantity = it.MaxQuantity,
        Base = it.Base?.Name,
        Quote = it.Quote?.Name,
        MakerFee = it.Base is null ? null : it.MakerFee,
        TakerFee = it.Base is null ? null : it.TakerFee,
        Schedule = it.Schedule,
        Collar = it.Collar,
        CollarSeconds = it.CollarSeconds,
    };

    internal Dictionary<string, string> ToValues() => Operating.Change.ValuesOf(
        ("tick", Tick), ("lot", Lot), ("min-price", MinPrice), ("max-price", MaxPrice), ("max-quantity", MaxQuantity),
        ("base", Base), ("quote", Quote), ("maker-fee", MakerFee), ("taker-fee", TakerFee),
        ("schedule", Schedule), ("collar", Collar), ("collar-seconds", CollarSeconds));
}
