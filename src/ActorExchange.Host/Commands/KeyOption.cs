using System.CommandLine;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Commands;

/// <summary>Where an account's key comes from. It is never an argument, which the process list would show.</summary>
internal sealed class KeyOption : Option<string>
{
    private const string Variable = "EXCHANGE_KEY";

    public KeyOption()
        : base("--key-file") =>
        (HelpName, Description) = ("FILE", $"A file that holds the account's key. Without it the key is ${Variable}.");

    public string? Key(ParseResult given) =>
        given.GetValue(this) is { } file ? ReadKey(file) : Environment.GetEnvironmentVariable(Variable)?.Trim();

    private static string ReadKey(string path)
    {
        using var reader = LineReader.Open(path);
        while (reader.TryReadLine(out var line))
        {
            if (line.Trim() is { IsEmpty: false } key)
                return key.ToString();
        }
        throw new InputException($"{path}: there is no key in it");
    }
}
