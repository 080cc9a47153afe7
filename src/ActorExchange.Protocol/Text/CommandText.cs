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

        if (Is(verb, "B") || Is(verb, "S"))
            command = ReadOrder(ref words, Is(verb, "B") ? Side.Buy : Side.Sell);
        else if (Is(verb, "C"))
            command = ReadCancel(ref words);
        else if (Is(verb, "M"))
            command = ReadModify(ref words);
        else if (Is(verb, "P"))
            command = new PackedCommand { Kind = CommandKind.GetOrders, Symbol = OptionalSymbol(ref words) };
        else if (Is(verb, "HALT") || Is(verb, "RESUME"))
            command = ReadHalt(ref words, Is(verb, "HALT") ? CommandKind.Halt : CommandKind.Resume);
        else
            throw Unknown("command", verb, "B, S, M, C, P, HALT or RESUME");

        if (words.Next() is { IsEmpty: false } extra)
            throw new FormatException($"unexpected {LineReader.Quote(extra)} after the command");
        return true;
    }

    public static bool Is(ReadOnlySpan<char> word, string name) =>
        word.Equals(name, StringComparison.OrdinalIgnoreCase);

    public static Amount Number(ReadOnlySpan<char> word, string name) =>
        Amount.TryParse(word, out var amount)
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
            Symbol = Symbol.From(Required(ref words, "symbol")),
            Price = Required(ref words, "price") is var price && Is(price, "MKT") ? default : Number(price, "price"),
            Quantity = Number(Required(ref words, "quantity"), "quantity"),
        };
        while (words.Next() is { IsEmpty: false } option)
            OptionText.Apply(option, ref order);
        return order;
    }

    private static PackedCommand ReadCancel(ref Words words) =>
        Required(ref words, "order id") is var id && id is "*"
            ? new PackedCommand { Kind = CommandKind.CancelAll, Symbol = OptionalSymbol(ref words) }
            : new PackedCommand { Kind = CommandKind.Cancel, Id = Id(id) };

    private static PackedCommand ReadModify(ref Words words) => new()
    {
        Kind = CommandKind.Modify,
        Id = Id(Required(ref words, "order id")),
        Price = Number(Required(ref words, "price"), "price"),
        Quantity = Number(Required(ref words, "quantity"), "quantity"),
    };

    private static PackedCommand ReadHalt(ref Words words, CommandKind kind) =>
        new() { Kind = kind, Symbol = Symbol.From(Required(ref words, "symbol")) };

    private static Symbol OptionalSymbol(ref Words words) =>
        words.Next() is { IsEmpty: false } word ? Symbol.From(word) : default;

    private static ulong Id(ReadOnlySpan<char> word) =>
        ulong.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var id)
            ? id
            : throw new FormatException(
                $"the order id {LineReader.Quote(word)} is not a whole number from 0 to {ulong.MaxValue}");

    private static ReadOnlySpan<char> Required(scoped ref Words words, string name) =>
        words.Next() is { IsEmpty: false } word ? word : throw new FormatException($"the {name} is missing");
}
