using System.Text.RegularExpressions;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Text.Sheets;

/// <summary>
/// Turns the numbers of one sheet into those of the text form. A spreadsheet saves them as it shows them, in its own
/// country's way; one that can be read in two ways is refused.
/// </summary>
internal sealed partial class SheetNumbers
{
    /// <summary>The decimal mark of the last number that left no doubt about it.</summary>
    public char? Mark { get; private set; }

    public static string Id(string cell) =>
        Scientific().IsMatch(cell) ? throw Rounded("order id", cell)
        : WholeId().Match(cell) is { Success: true } id ? id.Groups["digits"].Value
        : GroupedId().IsMatch(cell) ? string.Concat(cell.Where(char.IsAsciiDigit))
        : cell;

    public static bool IsShortened(string cell) => Shortened().IsMatch(cell);

    /// <summary>Text that is no number comes back as it was.</summary>
    public string Plain(string cell, string name, char separator)
    {
        if (IsShortened(cell))
            throw Rounded(name, cell);
        if (Doubtful().IsMatch(cell))
        {
            // Semicolons are what a spreadsheet saves with where the comma is the decimal mark.
            var mark = cell[^4];
            return mark == (Mark ?? (separator == ';' ? null : '.'))
                ? cell.Replace(',', '.')
                : throw new FormatException(
                    $"the {name} {LineReader.Quote(cell)} can be read in two ways:"
                    + $" write {cell.Remove(cell.Length - 4, 1)}, or {cell}0 for the fraction");
        }

        if (Number().Match(cell) is not { Success: true, Groups: var parts })
            return cell;
        Mark = parts["mark"].Success ? parts["mark"].Value[0] : Mark;
        var whole = parts["whole"].Value;
        return (parts["group"].Success ? whole.Replace(parts["group"].Value, "", StringComparison.Ordinal) : whole)
            + (parts["mark"].Success ? "." : "") + parts["rest"].Value;
    }

    private static FormatException Rounded(string name, string cell) => new(
        $"the {name} {LineReader.Quote(cell)} may have been rounded by a spreadsheet:"
        + " format its column as text, and enter every digit");

    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?[eE]\+?[0-9]+\z")]
    private static partial Regex Scientific();

    // From 12 digits on, a spreadsheet shows and saves only the first six.
    [GeneratedRegex(@"^-?[0-9]([.,][0-9]+)?E\+(1[1-9]|[2-9][0-9])\z")]
    private static partial Regex Shortened();

    // A column of floats holds 15 digits exactly.
    [GeneratedRegex(@"^(?<digits>[0-9]{1,15})[.,]00?\z")]
    private static partial Regex WholeId();

    // An id has no fraction, so only the likes of 1.000 are in doubt.
    [GeneratedRegex(@"^[1-9][0-9]{0,2}(?![.,]000\z)([.,' ])[0-9]{3}(\1[0-9]{3})*\z")]
    private static partial Regex GroupedId();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex Doubtful();

    [GeneratedRegex(
        """
        ^(?<whole> [-+]? ( [0-9]* | [1-9][0-9]{0,2} (?<group>[.,'\u2019\ ]) [0-9]{3} (\k<group>[0-9]{3})* ) )
        ( (?!\k<group>) (?<mark>[.,]) (?<rest>[0-9]+([eE][-+]?[0-9]+)?) )?\z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Number();
}
