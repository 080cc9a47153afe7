namespace ActorExchange.Protocol.Packed;

/// <summary>A <see cref="Fee"/> as a plain struct. The default is none.</summary>
internal readonly record struct PackedFee(Amount Amount, string? Asset)
{
    public static PackedFee From(Fee? fee) => fee is null ? default : new(Amount.From(fee.Amount), fee.Asset);

    public Fee? Unpack() => Asset is null ? null : new Fee(Amount.ToDecimal(), Asset);
}
