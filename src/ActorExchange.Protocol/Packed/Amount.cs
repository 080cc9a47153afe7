using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorExchange.Protocol.Packed;

/// <summary>
/// An exact decimal in nine bytes: <see cref="Units"/> / 10^<see cref="Scale"/>, with no trailing zero after the
/// point. <c>default</c> is an absent amount, such as the price of a market order.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Amount
{
    public const int MaxScale = 18;

    /// <summary>What the conversions give for an amount that is off its step. No book accepts it.</summary>
    public const long OffStep = long.MinValue;

    private readonly byte scalePlusOne;

    public Amount(long whole) => (Units, scalePlusOne) = (whole, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Amount(long units, int scale)
    {
        for (; scale > 0 && units % 10 == 0; scale--)
            units /= 10;
        Units = units;
        scalePlusOne = (byte)(scale + 1);
    }

    private Amount(byte scalePlusOne, long units) => (Units, this.scalePlusOne) = (units, scalePlusOne);

    /// <summary>Stands for a number with too many digits to hold, which is rejected rather than rounded.</summary>
    public static Amount OutOfRange => new(OffStep);

    public long Units { get; }

    public int Scale => scalePlusOne - 1;

    public bool IsPresent => scalePlusOne != 0;

    /// <summary>With <see cref="Units"/>, all that <see cref="FromParts"/> needs to give it back.</summary>
    public byte ScaleCode => scalePlusOne;

    public static Amount FromParts(long units, byte scaleCode) => new(scaleCode, units);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Amount From(decimal? value) => value is { } number ? From(number) : default;

    public static Amount From(decimal number)
    {
        Span<int> bits = [0, 0, 0, 0];
        decimal.GetBits(number, bits);
        var low = ((ulong)(uint)bits[1] << 32) | (uint)bits[0];
        if (bits[2] == 0 && low <= long.MaxValue && number.Scale <= MaxScale)
            return new Amount(decimal.IsNegative(number) ? -(long)low : (long)low, number.Scale);
        var units = new Int128((uint)bits[2], low);
        return From(decimal.IsNegative(number) ? -units : units, number.Scale);
    }

    /// <summary>Reads digits with an optional sign and point. An exponent or a group separator is no number.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Amount amount)
    {
        amount = default;
        var negative = text.StartsWith('-');
        var digits = negative || text.StartsWith('+') ? text[1..] : text;
        var point = digits.IndexOf('.');
        var whole = point < 0 ? digits : digits[..point];
        var fraction = point < 0 ? [] : digits[(point + 1)..];
        if (whole.Length + fraction.Length == 0
            || whole.ContainsAnyExceptInRange('0', '9')
            || fraction.ContainsAnyExceptInRange('0', '9'))
        {
            return false;
        }

        whole = whole.TrimStart('0');
        fraction = fraction.TrimEnd('0');
        Int128 units = 0;
        var fits = whole.Length + fraction.Length <= 38;
        for (var i = 0; fits && i < whole.Length + fraction.Length; i++)
            units = (units * 10) + ((i < whole.Length ? whole[i] : fraction[i - whole.Length]) - '0');
        amount = fits ? From(negative ? -units : units, fraction.Length) : OutOfRange;
        return true;
    }

    /// <summary>How many of <paramref name="step"/> make this amount, or <see cref="OffStep"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long CountOf(Amount step) =>
        step.Units == 1 && step.scalePlusOne == scalePlusOne ? Units : Divide(Units, Scale, step.Units, step.Scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public decimal ToDecimal()
    {
        var size = Units < 0 ? 0 - (ulong)Units : (ulong)Units;
        return new decimal((int)size, (int)(size >> 32), 0, Units < 0, (byte)Math.Max(Scale, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public decimal? ToNullableDecimal() => IsPresent ? ToDecimal() : null;

    public override string ToString() => ToDecimal().ToString(CultureInfo.InvariantCulture);

    private static Amount From(Int128 units, int scale)
    {
        for (; scale > 0 && units % 10 == 0; scale--)
            units /= 10;
        return scale > MaxScale || Int128.Abs(units) > long.MaxValue ? OutOfRange : new Amount((long)units, scale);
    }

    private static long Divide(long units, int scale, long stepUnits, int stepScale)
    {
        if (scale < 0 || scale > stepScale || units == OffStep)
            return OffStep;
        for (; scale < stepScale; scale++)
        {
            if (Math.Abs(units) > long.MaxValue / 10)
                return OffStep;
            units *= 10;
        }
        return units % stepUnits == 0 ? units / stepUnits : OffStep;
    }
}
