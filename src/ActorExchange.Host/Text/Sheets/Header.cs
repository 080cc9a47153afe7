using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Text.Sheets;

/// <summary>The row that names a sheet's columns.</summary>
internal sealed class Header
{
    // "Amount" and "date" are left out, since they may as well be money and the day of entry.
    private static readonly Dictionary<string, Column> Names = new (Column Column, string Synonyms)[]
    {
        (Column.Command, "action cmd verb op operation instruction"),
        (Column.Side, "buysell buyorsell bs direction orderside"),
        (Column.Id, "orderid order orderno ordernumber clordid clientorderid ref reference"),
        (Column.Symbol, "sym ticker instrument security stock pair product contract"),
        (Column.Price, "px limit limitprice limitpx lmtprice"),
        (Column.Quantity, "qty size count shares volume units orderqty orderquantity"),
        (Column.Account, "acct accountname accountid trader user"),
        (Column.Type, "ordertype ordtype"),
        (Column.Options, "option flags"),
        (Column.Note, "notes comment comments remark remarks description memo"),
    }
    .Select(each => (each.Column, Names: $"{each.Column} {each.Synonyms}"))
    .Concat(OptionColumns.All.Select(each => (each.Column, Names: $"{each.Option.Name} {each.Option.Headers}")))
    .SelectMany(each => each.Names.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(name => (name, each.Column)))
    .ToDictionary(StringComparer.OrdinalIgnoreCase);

    private readonly Column?[] columns;

    private Header(List<string> cells, char separator)
    {
        Separator = separator;

        // A first column with no name is where pandas and R number the rows.
        columns =
            [.. cells.Select((cell, at) => cell.Length > 0 ? Find(cell) : at == 0 ? Column.Note : Column.Options)];
        Fault = FaultOf(cells);
    }

    public char Separator { get; }

    /// <summary>Why the rows below cannot be read, or null.</summary>
    public string? Fault { get; }

    public Column this[int index] => index < columns.Length ? columns[index] ?? Column.Note : Column.Options;

    /// <summary>
    /// Null if the row is no header. One with names that we do not know is still one, since reading its rows in the
    /// usual order could swap their prices and quantities.
    /// </summary>
    public static Header? From(List<string> cells, char separator)
    {
        var names = cells.FindAll(cell => cell.Length > 0);
        if (names is [] || CommandText.VerbOf(names[0]) is not null || names.Exists(name => char.IsDigit(name[0])))
            return null;
        var isHeader = names.Count(name => Find(name) is not null) >= (separator == ' ' ? 3 : 2)
            || (separator != ' ' && names.Count >= 4 && names.TrueForAll(name => CommandText.VerbOf(name) is null));
        return isHeader ? new Header(cells, separator) : null;
    }

    private static Column? Find(string name) => name.StartsWith("note", StringComparison.OrdinalIgnoreCase)
        ? Column.Note
        : Names.TryGetValue(string.Concat(name.Where(char.IsLetter)), out var column) ? column : null;

    private string? FaultOf(List<string> cells)
    {
        for (var at = 0; at < columns.Length; at++)
        {
            if (columns[at] is not { } column)
            {
                var options = OrderOptions.All.Where(each => each.JsonName is not null).Select(each => each.Name);
                return $"unknown column {LineReader.Quote(cells[at])}: name it side, id, symbol, price, quantity,"
                    + $" command, account, type, {string.Join(", ", options)} or options, or note to skip it";
            }
            if (column is not (Column.Options or Column.Note)
                && Array.IndexOf(columns, column) is var first && first < at)
                return $"the columns {LineReader.Quote(cells[first])} and {LineReader.Quote(cells[at])} mean the same";
        }
        return Array.Exists(columns, column => column is Column.Command or Column.Side or Column.Type)
            ? columns.Contains(Column.Id) ? null : "there is no id column: give each order a number of its own"
            : "there is no side or command column";
    }
}
