using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;
using static ActorExchange.Protocol.Text.CommandText;

namespace ActorExchange.Host.Text.Sheets;

/// <summary>One row of a sheet, which it rewrites as a line of the text form.</summary>
internal sealed class Row(char separator, SheetNumbers numbers)
{
    private static readonly string[] FormulaErrors =
        ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!"];

    // The options that a sheet has rules of its own for.
    private static readonly Column Tif = OptionColumns.Named("tif");
    private static readonly Column Stop = OptionColumns.Named("stop");
    private static readonly Column Until = OptionColumns.Named("until");

    private readonly Dictionary<Column, string> values = [];
    private readonly List<string> options = [];

    private string this[Column column] => values.GetValueOrDefault(column, "");

    public static bool IsFormulaError(string cell) => FormulaErrors.Contains(cell);

    /// <summary>The columns of a row with no header: those of the text form, for the row's own command.</summary>
    public static Func<int, Column> PlainColumns(List<string> cells)
    {
        cells.RemoveRange(0, cells.FindIndex(cell => cell.Length > 0));
        var verb = cells[0].StartsWith('@') ? 1 : 0;
        List<Column> columns = verb == 0 ? [Column.Command] : [Column.Account, Column.Command];

        // Where all rows share one grid, a command leaves the cells empty that it has no use for.
        columns.AddRange((VerbOf(cells.ElementAtOrDefault(verb)), cells.ElementAtOrDefault(verb + 2)) switch
        {
            (TextVerb.Modify, not "") => [Column.Id, Column.Price, Column.Quantity],
            (TextVerb.Print or TextVerb.Halt or TextVerb.Resume or TextVerb.Auction or TextVerb.Uncross, var third) =>
                third is null or "" ? [Column.Symbol] : [Column.Options, Column.Symbol],
            (TextVerb.Deposit or TextVerb.Withdraw or TextVerb.Credit or TextVerb.Balance, _) => [],
            (TextVerb.Cancel, _) when cells.ElementAtOrDefault(verb + 1) != "*" => [Column.Id],
            (TextVerb.Cancel, _) => [Column.Id, Column.Symbol],
            _ => (Column[])[Column.Id, Column.Symbol, Column.Price, Column.Quantity],
        });
        return index => index < columns.Count ? columns[index] : Column.Options;
    }

    public void Add(Column column, string cell)
    {
        if (cell.Length == 0 || column == Column.Note)
            return;
        if (IsFormulaError(cell))
            throw new FormatException($"a cell holds {cell}: mend its formula");
        if (column != Column.Options)
            values[column] = cell;
        else if (cell.StartsWith('#'))
            throw new FormatException($"put a space after the '#' of {LineReader.Quote(cell)} if it is a comment");
        else
            options.Add(cell);
    }

    /// <summary>The line, which is empty if the row holds only notes.</summary>
    public string ToLine()
    {
        if (values.Count + options.Count == 0)
            return "";
        var verb = ReadVerb();
        var account = this[Column.Account] is { Length: > 0 } name
            ? "@" + Quoted(name.StartsWith('@') ? name[1..] : name)
            : "";
        string[] words = verb switch
        {
            TextVerb.Buy or TextVerb.Sell => [Id(), Symbol(), Limit(), Number(Column.Quantity), .. NamedOptions()],
            TextVerb.Modify => [Id(), NewLimit(), Number(Column.Quantity), .. NamedOptions()],
            TextVerb.Cancel when this[Column.Id] != "*" => [Id()],
            TextVerb.Cancel when Has(Column.Price) || VerbOf(this[Column.Side]) is TextVerb.Buy or TextVerb.Sell =>
                throw new FormatException("a cancel of * takes all sides and prices: leave those cells empty"),
            TextVerb.Cancel => ["*", OptionalSymbol()],
            TextVerb.Print => [OptionalSymbol()],
            TextVerb.Balance => [],
            TextVerb.Deposit or TextVerb.Withdraw or TextVerb.Credit => TakeTransfer(),
            _ => [Symbol()],
        };
        return string.Join(' ', [account, verb.ToString(), .. words, .. options]);
    }

    private static string Quoted(string value) => $"\"{value.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static string NameOf(Column column) =>
        column == Column.Id ? "order id" : column.Option()?.Noun ?? column.ToString().ToLowerInvariant();

    private static string Capitalised(string name) => char.ToUpperInvariant(name[0]) + name[1..];

    private bool Has(Column column) => values.ContainsKey(column);

    private string Required(Column column) =>
        Has(column) ? this[column] : throw new FormatException($"the {NameOf(column)} is missing");

    private TextVerb ReadVerb()
    {
        var (command, side) = (this[Column.Command], this[Column.Side]);
        if (command.Length == 0 && VerbOf(this[Column.Type]) is not null)
            values.Remove(Column.Type, out command);
        if (command is "" || Is(command, "new") || Is(command, "place"))
            command = Required(Column.Side);
        var verb = VerbOf(command) ?? throw UnknownVerb(command);
        return verb is TextVerb.Buy or TextVerb.Sell && side.Length > 0 && VerbOf(side) != verb
            ? throw new FormatException($"the side {LineReader.Quote(side)} contradicts {LineReader.Quote(command)}")
            : verb;
    }

    // No header names these cells, so they come in the text form's order.
    private string[] TakeTransfer()
    {
        if (options is not [.. var names, var amount] || values.Keys.Any(key => key != Column.Command))
            throw new FormatException("write a deposit, withdrawal or credit as in the text form, with no header");
        options.Clear();
        return [.. names.Select(Quoted), Quoted(numbers.Plain(amount, "amount", separator))];
    }

    private string Id() => Quoted(SheetNumbers.Id(Required(Column.Id)));

    private string Number(Column column) => Quoted(numbers.Plain(Required(column), NameOf(column), separator));

    // A spreadsheet quotes a stray comma too, so quotes vouch only for one that is between other characters.
    private string Symbol() => Required(Column.Symbol) switch
    {
        [',' or ';' or '|', ..] or [.., ',' or ';' or '|'] => throw new FormatException(
            $"the symbol {LineReader.Quote(this[Column.Symbol])} has a stray separator at its edge: remove that"),
        var symbol when symbol is "#" || symbol.Any(letter => letter is ',' or ';' || char.IsWhiteSpace(letter)) =>
            Quoted(symbol),
        var symbol => symbol,
    };

    // With no symbol, a further cell would take its place, or be a comment.
    private string OptionalSymbol() => Has(Column.Symbol) ? Symbol()
        : options is [] ? ""
        : throw new FormatException($"unexpected {LineReader.Quote(options[0])} after the command");

    // An empty price makes a market order only where the row says that it is one.
    private string Limit()
    {
        var type = string.Concat(this[Column.Type].Where(char.IsLetter)).ToUpperInvariant();
        var (isMarket, isStop) = type switch
        {
            "" when !Has(Column.Type) => (IsMarket(this[Column.Price]), false),
            "LIMIT" or "LMT" => (false, false),
            "MARKET" or "MKT" => (true, false),
            "STOP" or "STOPMARKET" => (true, true),
            "STOPLIMIT" => (false, true),
            _ => throw Unknown("order type", this[Column.Type], "limit, market, stop or stop limit"),
        };
        if (isStop)
            Required(Stop);
        if (Has(Column.Price) && isMarket != IsMarket(this[Column.Price]))
        {
            throw new FormatException(
                $"the price {LineReader.Quote(this[Column.Price])}"
                + $" contradicts the type {LineReader.Quote(this[Column.Type])}");
        }
        return isMarket ? "MKT" : Number(Column.Price);
    }

    private string NewLimit() => IsMarket(this[Column.Price]) ? "MKT" : Number(Column.Price);

    private IEnumerable<string> NamedOptions() =>
        values.Keys.Select(column => column.Option() switch
        {
            null => "",
            _ when column == Tif => TimeInForce(),
            SwitchOption option => IsTicked(column, option.Name) ? option.Name : "",
            NumberOption option => $"{Capitalised(option.Name)}={Number(column)}",
            var option => $"{Capitalised(option.Name)}={Quoted(this[column])}",
        });

    private string TimeInForce() => this[Tif].ToUpperInvariant() switch
    {
        "IOC" or "FOK" or "DAY" => this[Tif],
        "GTC" => "",
        "GTD" => Has(Until) ? "" : throw new FormatException("a gtd order needs a time in the until column"),
        _ => throw Unknown("time in force", this[Tif], "gtc, ioc, fok, day, or gtd with a time in an until column"),
    };

    private bool IsTicked(Column column, string name) => this[column].ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "Y" or "X" or "1" => true,
        "FALSE" or "NO" or "N" or "0" => false,
        var word when Is(word, name) => true,
        _ => throw Unknown($"{NameOf(column)} value", this[column], "yes or no"),
    };
}
