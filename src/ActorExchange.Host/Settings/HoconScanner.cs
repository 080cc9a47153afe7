using System.Buffers;
using System.Globalization;
using System.Text;
using ActorExchange.Actors.Access;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Settings;

/// <summary>Takes the tokens of one HOCON file. Its errors never quote a value, which may be a password.</summary>
/// <param name="text">Lines that each end with a line feed.</param>
/// <param name="path">The file.</param>
internal sealed class HoconScanner(string text, string path)
{
    public const char End = '\0';

    private const string Triple = "\"\"\"";
    private static readonly SearchValues<char> Reserved = SearchValues.Create("$\"{}[]:=,#`^?!@*&\\\n\0\u201C\u201D");

    private int at;
    private int line = 1;

    public Place Place => new(path, line);

    public ReadOnlySpan<char> Rest => text.AsSpan(at);

    public char Next => at < text.Length ? text[at] : End;

    public bool IsAtComment => Next == '#' || Rest.StartsWith("//");

    public bool Take(string token)
    {
        if (!Rest.StartsWith(token))
            return false;
        Advance(token.Length);
        return true;
    }

    /// <summary>Takes the white space up to the end of the line.</summary>
    public string Spaces()
    {
        var length = 0;
        while (length < Rest.Length && Rest[length] != '\n' && char.IsWhiteSpace(Rest[length]))
            length++;
        return Advance(length);
    }

    /// <summary>Skips white space, line ends and comments.</summary>
    public void SkipBlanks()
    {
        do
        {
            Spaces();
            if (IsAtComment)
                Advance(Rest.IndexOf('\n'));
        }
        while (Take("\n"));
    }

    /// <summary>Takes a key, with dots between its parts.</summary>
    public string[] Key()
    {
        var parts = new List<string>();
        do
        {
            Spaces();
            parts.Add(Next == '"' ? Quoted()
                : Unquoted(isKey: true) is { Length: > 0 } part ? part
                : throw Stray("a name"));
            Spaces();
        }
        while (Take("."));
        return [.. parts];
    }

    /// <summary>Takes text up to a reserved character, without the spaces at its end. It may be empty.</summary>
    public string Unquoted(bool isKey = false)
    {
        var word = Rest[..Math.Max(Rest.IndexOfAny(Reserved), 0)];
        word = word.IndexOf("//") is >= 0 and var comment ? word[..comment] : word;
        word = isKey && word.IndexOf('.') is >= 0 and var dot ? word[..dot] : word;
        word = word.EndsWith('+') && Rest[word.Length] == '=' ? word[..^1] : word;
        return Readable(Advance(word.TrimEnd().Length));
    }

    public string Quoted()
    {
        var start = Place;
        if (Take(Triple))
        {
            var length = Rest.IndexOf(Triple) is >= 0 and var end ? end : throw Unclosed();
            while (Rest[length + Triple.Length] == '"')
                length++;
            return Readable(Advance(length + Triple.Length)[..length]);
        }

        var (value, first) = (new StringBuilder(), at);
        for (at++; !Take("\""); at++)
            value.Append(Next == '\n' ? throw Unclosed() : Next == '\\' ? Escape() : Next);
        Readable(text[first..at]);
        return value.ToString();

        SettingsException Unclosed() => start.Error("this quote is never closed");
    }

    public SettingsException Stray(string expected) => Place.Error(Next switch
    {
        '\u201C' or '\u201D' => "a curly quote: use a straight one",
        '}' or ']' => $"this '{Next}' closes nothing",
        End when !Rest.IsEmpty => "a zero byte: this is not a text file",
        '\n' or End => $"expected {expected}, but the line ends",
        _ => $"expected {expected}, but found '{Next}'",
    });

    private string Readable(string token) =>
        token.Contains(TextDecoder.Unreadable, StringComparison.Ordinal)
            ? throw Place.Error(TextDecoder.Advice)
            : token;

    private char Escape()
    {
        at++;
        if ("\"\\/bfnrt".IndexOf(Next, StringComparison.Ordinal) is >= 0 and var known)
            return "\"\\/\b\f\n\r\t"[known];
        if (Next != 'u' || Rest.Length < 5
            || !ushort.TryParse(Rest[1..5], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code))
        {
            throw Place.Error(@"inside quotes, write a backslash as \\");
        }
        at += 4;
        return (char)code;
    }

    private string Advance(int length)
    {
        var taken = text.Substring(at, length);
        (at, line) = (at + length, line + taken.AsSpan().Count('\n'));
        return taken;
    }
}
