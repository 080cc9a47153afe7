using System.Globalization;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Text;

/// <summary>Reads a number as people and programs write it. JavaScript and Python write 0.0000001 as 1e-7.</summary>
internal static class NumberText
{
    private const int MaxExponent = 999;

    /// <summary>As <see cref="Amount.TryParse"/>, with an optional exponent.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Amount amount)
    {
        var mark = text.IndexOfAny('e', 'E');
        if (mark < 0)
            return Amount.TryParse(text, out amount);
        return Amount.TryParse(text[..mark], out amount)
            && int.TryParse(
                text[(mark + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var shift)
            && shift is >= -MaxExponent and <= MaxExponent
            && Amount.TryParse(MovePoint(text[..mark], shift), out amount);
    }

    // In the text, so that every digit is kept.
    private static string MovePoint(ReadOnlySpan<char> number, int shift)
    {
        var digits = number.TrimStart("+-").ToString();
        var point = digits.IndexOf('.', StringComparison.Ordinal) is >= 0 and var at ? at : digits.Length;
        var zeros = new string('0', Math.Abs(shift));
        var padded = zeros + digits.Replace(".", "", StringComparison.Ordinal) + zeros;
        return (number[0] == '-' ? "-" : "") + padded.Insert(zeros.Length + point + shift, ".");
    }
}
