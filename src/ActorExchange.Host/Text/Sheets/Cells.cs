using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Text.Sheets;

/// <summary>Splits a row of CSV, with any separator, into trimmed cells without their quotes.</summary>
internal static class Cells
{
    /// <summary>False if the row ends inside a quoted cell, which is then the one after those returned.</summary>
    /// <param name="row">The row.</param>
    /// <param name="separator">A space stands for any run of spaces and tabs.</param>
    /// <param name="hasComments">Whether a '#' with a space on each side ends the row.</param>
    /// <param name="cells">At least one, if it succeeds.</param>
    public static bool TrySplit(ReadOnlySpan<char> row, char separator, bool hasComments, out List<string> cells)
    {
        cells = [];
        var rest = separator == ' ' ? row.Trim().ToString().Replace('\t', ' ') : row;
        while (true)
        {
            rest = rest.TrimStart(' ');

            // Exports write ="007" to keep a spreadsheet from taking it for a number.
            rest = rest.StartsWith("=\"") ? rest[1..] : rest;
            var quoted = rest.StartsWith('"') ? Words.Unquote(rest, out _) : 0;
            if (quoted == 0 && rest.StartsWith('"'))
                return false;

            var end = rest[quoted..].IndexOf(separator) is >= 0 and var at ? quoted + at : rest.Length;
            var comment = hasComments ? CommentIn(rest[quoted..end]) : -1;
            cells.Add(WithoutQuotes(rest[..(comment < 0 ? end : quoted + comment)].Trim()));
            if (comment >= 0 || end == rest.Length)
                return true;
            rest = rest[(end + 1)..];
        }
    }

    private static int CommentIn(ReadOnlySpan<char> cell) => $" {cell} ".IndexOf(" # ", StringComparison.Ordinal);

    private static string WithoutQuotes(ReadOnlySpan<char> cell) =>
        !cell.IsEmpty && Words.CloserOf(cell[0]) is not null && Words.Unquote(cell, out var inside) == cell.Length
            ? inside.Trim()
            : cell.ToString();
}
