using System.Globalization;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Text;

/// <summary>
/// Reads the text form of commands. It judges only the form: a value that the rules forbid, such as a negative
/// quantity, goes to the exchange and is rejected there.
/// </summary>
internal static class CommandText
{
    /// <summary>Reads a line, and is false if it is blank or a comment.</summary>
    /// <exception cref="FormatException">The line is no command; the message gives the cause.</exception>
    public static bool Parse(ReadOnlySpan<char> line, out ReadOnlySpan<char> account, out PackedCommand command)
    {
        var words = new Words(line);
        var verb = words.Next();
        account = default;
        command = default;
        if (verb.IsEmpty)
            return false;
        if (verb[0] == '@')
        {
            account = verb[1..];
            if (!AccountName.IsValid(account))
                throw new FormatException(AccountName.Rule);
            verb = Required(ref words, "command");
        }

        command = VerbOf(verb) switch
        {
            TextVerb.Buy => ReadOrder(ref words, Side.Buy),
            TextVerb.Sell => ReadOrder(ref words, Side.Sell),
            TextVerb.Modify => ReadModify(ref words),
            TextVerb.Cancel => ReadCancel(ref words),
            TextVerb.Print => new PackedCommand { Kind = CommandKind.Query, Symbol = OptionalSymbol(ref words) },
            TextVerb.Halt => ReadForInstrument(ref words, CommandKind.Halt),
            TextVerb.Resume => ReadForInstrument(ref words, CommandKind.Resume),
            TextVerb.Auction => ReadForInstrument(ref words, CommandKind.Auction),
            TextVerb.Uncross => ReadForInstrument(ref words, CommandKind.Uncross),
            TextVerb.Deposit => ReadForBalance(ref words, CommandKind.Deposit),
            TextVerb.Withdraw => ReadForBalance(ref words, CommandKind.Withdraw),
            TextVerb.Credit => ReadForBalance(ref words, CommandKind.Credit),
            TextVerb.Balance => new PackedCommand { Kind = CommandKind.BalanceQuery },
            _ => throw UnknownVerb(verb),
        };
        if (words.Next() is { IsEmpty: false } extra)
            throw new FormatException($"unexpected {LineReader.Quote(extra)} after the command");
        return true;
    }

    public static TextVerb? VerbOf(ReadOnlySpan<char> word) =>
        Is(word, "B") || Is(word, "BUY") ? TextVerb.Buy
        : Is(word, "S") || Is(word, "SELL") ? TextVerb.Sell
        : Is(word, "C") || Is(word, "CANCEL") ? TextVerb.Cancel
        : Is(word, "M") || Is(word, "MODIFY") || Is(word, "AMEND") ? TextVerb.Modify
        : Is(word, "P") || Is(word, "PRINT") ? TextVerb.Print
        : Is(word, "HALT") ? TextVerb.Halt
        : Is(word, "RESUME") ? TextVerb.Resume
        : Is(word, "AUCTION") ? TextVerb.Auction
        : Is(word, "UNCROSS") ? TextVerb.Uncross
        : Is(word, "DEPOSIT") ? TextVerb.Deposit
        : Is(word, "WITHDRAW") ? TextVerb.Withdraw
        : Is(word, "CREDIT") ? TextVerb.Credit
        : Is(word, "BALANCE") ? TextVerb.Balance
        : null;

    public static FormatException UnknownVerb(ReadOnlySpan<char> word) => Unknown(
        "command",
        word,
        "B, S, M, C, P, HALT, RESUME, AUCTION, UNCROSS, DEPOSIT, WITHDRAW, CREDIT or BALANCE, or # before a comment");

    public static bool IsMarket(ReadOnlySpan<char> price) => Is(price, "MKT") || Is(price, "MARKET");

    public static bool Is(ReadOnlySpan<char> word, string name) =>
        word.Equals(name, StringComparison.OrdinalIgnoreCase);

    public static Amount Number(ReadOnlySpan<char> word, string name) =>
        NumberText.TryParse(word, out var amount)
            ? amount
            : throw new FormatException($"the {name} {LineReader.Quote(word)} is not a number like 100 or 185.25");

    public static FormatException Unknown(string name, ReadOnlySpan<char> word, string choices) =>
        new($"unknown {name} {LineReader.Quote(word)}: expected {choices}");

    private static PackedCommand ReadOrder(ref Words words, Side side)
    {
        var order = new PackedCommand
        {
            Kind = CommandKind.Place,
            Side = side,
            Id = Id(Required(ref words, "order id")),
            Symbol = RequiredSymbol(ref words),
            Price = Required(ref words, "price") is var price && IsMarket(price) ? default : Number(price, "price"),
            Quantity = Number(Required(ref words, "quantity"), "quantity"),
        };
        OptionText.ReadAll(ref words, ref order);
        return order;
    }

    private static PackedCommand ReadCancel(ref Words words) =>
        Required(ref words, "order id") is var id && id is "*"
            ? new PackedCommand { Kind = CommandKind.CancelAll, Symbol = OptionalSymbol(ref words) }
            : new PackedCommand { Kind = CommandKind.Cancel, Id = Id(id) };

    private static PackedCommand ReadModify(ref Words words)
    {
        const string Stop = "stop=";
        var modify = new PackedCommand { Kind = CommandKind.Modify, Id = Id(Required(ref words, "order id")) };
        var price = Required(ref words, "price");
        modify.Price = IsMarket(price) ? default : Number(price, "price");
        modify.Quantity = Number(Required(ref words, "quantity"), "quantity");
        if (new Words(words.Rest).Next().StartsWith(Stop, StringComparison.OrdinalIgnoreCase))
            modify.Stop = Number(words.Next()[Stop.Length..], "stop price");
        return modify.Price.IsPresent || modify.Stop.IsPresent
            ? modify
            : throw new FormatException($"the price {LineReader.Quote(price)} is not a number, and no stop= follows");
    }

    private static PackedCommand ReadForInstrument(ref Words words, CommandKind kind) =>
        new() { Kind = kind, Symbol = RequiredSymbol(ref words) };

    private static PackedCommand ReadForBalance(ref Words words, CommandKind kind)
    {
        var reference = kind == CommandKind.Credit ? 0 : Id(Required(ref words, "ref"), "ref");
        var account = Required(ref words, "account");
        if (!AccountName.IsValid(account))
            throw new FormatException(AccountName.Rule);
        var balance = new BalanceName(account, Required(ref words, "asset"));
        return PackedCommand.ForBalance(kind, reference, balance, Number(Required(ref words, "amount"), "amount"));
    }

    private static Symbol RequiredSymbol(ref Words words) =>
        OptionalSymbol(ref words) is { IsNone: false } symbol
            ? symbol
            : throw new FormatException("the symbol is missing");

    private static Symbol OptionalSymbol(ref Words words) =>
        words.NextSymbol() is { IsEmpty: false } word ? Symbol.From(word) : default;

    private static ulong Id(ReadOnlySpan<char> word, string name = "order id") =>
        ulong.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var id)
            ? id
            : throw new FormatException(
                $"the {name} {LineReader.Quote(word)} is not a whole number from 0 to {ulong.MaxValue}");

    private static ReadOnlySpan<char> Required(scoped ref Words words, string name) =>
        words.Next() is { IsEmpty: false } word ? word : throw new FormatException($"the {name} is missing");
}
