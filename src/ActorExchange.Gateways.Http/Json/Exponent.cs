using System.Globalization;
using System.Text.RegularExpressions;

namespace ActorExchange.Gateways.Http.Json;

/// <summary>JavaScript and Python write 0.0000001 as 1e-7. Moving the point in the text keeps every digit.</summary>
internal static partial class Exponent
{
    /// <summary>The same number without its exponent. Any other text comes back as it was.</summary>
    public static string Expand(string text)
    {
        if (Scientific().Match(text) is not { Success: true, Groups: var parts })
            return text;
        var shift = int.Parse(parts["exponent"].ValueSpan, CultureInfo.InvariantCulture);
        var zeros = new string('0', Math.Abs(shift));
        var digits = $"{zeros}{parts["whole"]}{parts["fraction"]}{zeros}";
        return parts["sign"] + digits.Insert(zeros.Length + parts["whole"].Length + shift, ".");
    }

    [GeneratedRegex(@"^(?<sign>-?)(?<whole>[0-9]+)(\.(?<fraction>[0-9]+))?[eE](?<exponent>[-+]?[0-9]{1,3})\z")]
    private static partial Regex Scientific();
}
