using ActorExchange.Host.Text.Sheets;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Text;

/// <summary>
/// Reads the lines of one input, each in the text form or a row saved from a spreadsheet. It never looks ahead, since
/// the next line may not have been typed yet.
/// </summary>
internal sealed class OrderFile
{
    private const string UsualSeparators = ",;|";

    private readonly SheetNumbers numbers = new();
    private string separators = UsualSeparators;
    private Header? header;

    // The start of a row whose note goes on in the next line.
    private string? unfinished;

    /// <inheritdoc cref="CommandText.Parse"/>
    public bool Parse(ReadOnlySpan<char> line, out ReadOnlySpan<char> account, out PackedCommand command)
    {
        if (header is not null || !IsTextForm(line))
            return CommandText.Parse(Rewrite(line), out account, out command);
        if (line.Contains('\t') && line.ContainsAny('#', '+') && HasLostValue(line))
            return CommandText.Parse(PlainRow(line, '\t'), out account, out command);
        var isTabbed = line.Contains('\t') && !line.Contains('#');
        try
        {
            if (!isTabbed || numbers.Mark != ',')
                return CommandText.Parse(line, out account, out command);
        }
        catch (FormatException) when (isTabbed && !line.Trim().Contains(' '))
        {
            // Tabs have always been spaces here, so they are a sheet's only where that reading fails.
        }
        return CommandText.Parse(PlainRow(line, '\t'), out account, out command);
    }

    /// <exception cref="FormatException">The input has ended inside a row.</exception>
    public void End()
    {
        if (Interlocked.Exchange(ref unfinished, null) is { } row)
            throw Unclosed(row);
    }

    private static FormatException Unclosed(ReadOnlySpan<char> row) =>
        new($"a quote in the row {LineReader.Quote(row)} is never closed");

    private static bool HasLostValue(ReadOnlySpan<char> line) =>
        line.ToString().Split('\t').Any(cell => Row.IsFormulaError(cell) || SheetNumbers.IsShortened(cell));

    private static bool IsComment(ReadOnlySpan<char> line, bool startsWithText)
    {
        var start = line.TrimStart(' ');
        start = start.StartsWith('"') ? start[1..] : start;
        return start is ['#'] or ['#', ' ', ..]
            || (start is ['#', ..] && !startsWithText
                && !Row.IsFormulaError(start[..Math.Max(start.IndexOfAny(",;|\t\""), 0)].ToString()));
    }

    /// <summary>Whether the line starts with a command, after any account, and no separator follows that.</summary>
    private bool IsTextForm(ReadOnlySpan<char> line)
    {
        var rest = line.TrimStart();
        var word = Take(ref rest);
        if (word is ['@', .., var last] && !separators.Contains(last, StringComparison.Ordinal))
            word = Take(ref rest);
        return CommandText.VerbOf(word.Trim("\"'")) is not null
            && (rest.IsEmpty || !separators.Contains(rest[0], StringComparison.Ordinal));

        static ReadOnlySpan<char> Take(scoped ref ReadOnlySpan<char> rest)
        {
            var word = rest.IndexOfAny(' ', '\t') is >= 0 and var end ? rest[..end] : rest;
            rest = rest[word.Length..].TrimStart();
            return word;
        }
    }

    private ReadOnlySpan<char> Rewrite(ReadOnlySpan<char> line)
    {
        if (Interlocked.Exchange(ref unfinished, null) is { } start)
            return NamedRow($"{start} {line}", header!);
        if (line.IsWhiteSpace() || IsComment(line, header?[0] is Column.Symbol or Column.Account or Column.Note))
            return "";
        if (line.Trim(" \"") is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared, ..])
        {
            (separators, header) = (declared == '\t' ? UsualSeparators : declared.ToString(), null);
            return "";
        }

        var separator = SeparatorOf(line);
        if (Cells.TrySplit(line, separator, separator == ' ', out var cells)
            && Header.From(cells, separator) is { } named)
        {
            header = named;
            return named.Fault is null ? "" : throw new FormatException($"{named.Fault}. No row below it is read");
        }
        return header is not null ? NamedRow(line, header)
            : separator == ' ' ? line
            : PlainRow(line, separator);
    }

    /// <summary>The first separator outside quotes, or a space if there is none.</summary>
    private char SeparatorOf(ReadOnlySpan<char> line)
    {
        var isQuoted = false;
        foreach (var character in line)
        {
            isQuoted ^= character == '"';
            if (!isQuoted && (character == '\t' || separators.Contains(character, StringComparison.Ordinal)))
                return character;
        }
        return ' ';
    }

    private string PlainRow(ReadOnlySpan<char> line, char separator) =>
        !Cells.TrySplit(line, separator, hasComments: true, out var cells) ? throw Unclosed(line)
        : cells.TrueForAll(cell => cell.Length == 0) ? ""
        : LineOf(cells, Row.PlainColumns(cells), separator);

    private string NamedRow(ReadOnlySpan<char> line, Header columns)
    {
        if (columns.Fault is not null)
            return "";
        if (Cells.TrySplit(line, columns.Separator, columns.Separator == ' ', out var cells))
            return LineOf(cells, index => columns[index], columns.Separator);
        if (columns[cells.Count] != Column.Note || line.Length > LineReader.MaxLineLength)
            throw Unclosed(line);
        unfinished = line.ToString();
        return "";
    }

    private string LineOf(List<string> cells, Func<int, Column> columnAt, char separator)
    {
        var row = new Row(separator, numbers);
        for (var index = 0; index < cells.Count; index++)
            row.Add(columnAt(index), cells[index]);
        return row.ToLine();
    }
}
