using System.CommandLine;
using ActorExchange.Protocol.Text;
using Symbol = ActorExchange.Protocol.Packed.Symbol;

namespace ActorExchange.Host.Commands;

/// <summary>The instrument that a command is about.</summary>
internal sealed class SymbolArgument : Argument<string>
{
    public SymbolArgument()
        : base("SYMBOL") => Description = "The instrument.";

    public string Of(ParseResult given) =>
        given.GetRequiredValue(this) is var symbol && Symbol.From(symbol).IsValid
            ? symbol
            : throw new InputException($"{LineReader.Quote(symbol)}: {Symbol.Rule}");
}
