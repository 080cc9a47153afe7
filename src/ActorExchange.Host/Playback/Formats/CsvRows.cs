using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using ActorExchange.Host.Text.Sheets;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Playback.Formats;

/// <summary>The rows of a text file, one at a time, however it was saved.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The file owns the stream.")]
internal sealed class CsvRows(RecordingFile file)
{
    private const string Separators = ",;\t|";
    private const int MaxTitleRows = 10;

    private readonly LineReader lines = new(file.Content, file.Name);
    private List<string> cells = [];
    private List<string>? header;
    private char? separator;

    public string Name => file.Name;

    public string Position => $"{Name}:{lines.LineNumber}";

    public int Width => cells.Count;

    public string this[int column] => cells[column];

    /// <summary>Moves to the header or the first record, past any title. False if there is none.</summary>
    public bool Start()
    {
        for (var titles = 0; Next(); titles++, separator = null)
        {
            var isTitle = separator == ' ' ? !cells.Exists(cell => cell is "action" or "price" or "Price")
                : cells.Count(cell => cell.Length > 0) <= 2;
            if (!isTitle || cells[0] is [>= '0' and <= '9', ..] || titles == MaxTitleRows)
                return true;
        }
        return lines.LineNumber > 0 && cells.Exists(cell => cell.Length > 0);
    }

    /// <summary>The first column with one of these names, whatever its case and punctuation, or -1.</summary>
    public int Find(params string[] names) => cells.FindIndex(cell =>
        names.Contains(string.Concat(cell.Where(char.IsAsciiLetterOrDigit)), StringComparer.OrdinalIgnoreCase));

    /// <summary>Stops at each record, from the current row on, or from the next if that is a header.</summary>
    /// <param name="hasHeader">Whether it is. A repeat of it, where files were joined, is skipped too.</param>
    /// <param name="width">The cells that a record needs.</param>
    public IEnumerable<CsvRows> Records(bool hasHeader, int width)
    {
        header = hasHeader ? cells : null;
        do
        {
            if (header is not null && cells.SequenceEqual(header))
                continue;
            yield return Width >= width ? this : throw Error($"the row has {Width} of its {width} cells");
        }
        while (Next());
    }

    public decimal Number(int column, string name)
    {
        // Where commas do not part the cells, a spreadsheet may use them as decimal marks.
        var text = separator == ',' ? cells[column] : cells[column].Replace(',', '.');
        if (text.Contains('E') && SheetNumbers.IsShortened(text))
            throw Bad(column, name, "exact: a spreadsheet has rounded it");
        return decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Bad(column, name, "a number");
    }

    public long Whole(int column, string name, long least, long most) =>
        Number(column, name) is var number && decimal.IsInteger(number) && number >= least && number <= most
            ? (long)number
            : throw Bad(column, name, $"a whole number from {least} to {most}");

    public ulong Id(int column) =>
        Number(column, "order id") is >= 0 and <= ulong.MaxValue and var number && decimal.IsInteger(number)
            ? (ulong)number
            : throw Bad(column, "order id", "an unsigned 64-bit number");

    public InputException Bad(int column, string name, string expected) =>
        Error($"the {name} {LineReader.Quote(cells[column])} is not {expected}");

    /// <summary>An error that points at this row. It ends the reading.</summary>
    public InputException Error(string cause)
    {
        var position = Position;
        return lines.LineNumber > 1 && !lines.HasLineEnd
            ? Faults.CutOff(position, $"{cause}; it is the last line, so the file may be cut off")
            : new($"{position}: {cause}");
    }

    private bool Next()
    {
        while (TryReadLine(out var line))
        {
            if (line.IsWhiteSpace() || line.TrimStart() is ['#'] or ['#', ' ', ..])
                continue;
            separator ??= SeparatorOf(line.Trim().ToString());
            if (!Cells.TrySplit(line, separator.Value, hasComments: false, out cells))
                throw Error("a quote is never closed");
            if (cells.Exists(cell => cell.Length > 0))
                return true;
        }
        return false;
    }

    // A record has at least six cells, and so more separators than decimal commas.
    private static char SeparatorOf(string line) =>
        Separators.MaxBy(one => line.AsSpan().Count(one)) is var most && line.Contains(most) ? most : ' ';

    private bool TryReadLine(out ReadOnlySpan<char> line)
    {
        try
        {
            return lines.TryReadLine(out line);
        }
        catch (InvalidDataException error)
        {
            throw Faults.InGzip($"{Name}:{lines.LineNumber + 1}", error);
        }
    }
}
