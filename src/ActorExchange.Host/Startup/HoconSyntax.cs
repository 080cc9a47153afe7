using ActorExchange.Actors.Settings;

namespace ActorExchange.Host.Startup;

/// <summary>
/// Catches the slips that Akka's parser takes silently, dropping or misplacing the settings after them.
/// </summary>
internal static class HoconSyntax
{
    public static void CheckBrackets(string text, string path)
    {
        var open = new Stack<(char Closer, int Line)>();
        for (var (at, line) = (0, 1); at < text.Length; at++)
        {
            var rest = text.AsSpan(at);
            switch (rest[0])
            {
                case '\n':
                    line++;
                    break;
                case '#':
                case '/' when rest.StartsWith("//"):
                    at += rest.IndexOf('\n') - 1;
                    break;
                case '"':
                    var length = QuotedLength(rest) ?? throw Error(line, "this quote is never closed");
                    line += rest[..length].Count('\n');
                    at += length - 1;
                    break;
                case '\u201C' or '\u201D':
                    throw Error(line, "a curly quote: use a straight one");
                case '{' or '[':
                    open.Push((rest[0] == '{' ? '}' : ']', line));
                    break;
                case '}' or ']' when !open.TryPop(out var opened) || opened.Closer != rest[0]:
                    throw Error(line, $"this '{rest[0]}' closes nothing");
            }
        }
        if (open.TryPeek(out var last))
            throw Error(last.Line, $"the '{last.Closer}' that closes this is missing");

        SettingsException Error(int line, string cause) => new($"{path}:{line}: {cause}");
    }

    private static int? QuotedLength(ReadOnlySpan<char> text)
    {
        const string Triple = "\"\"\"";
        if (text.StartsWith(Triple))
            return text[3..].IndexOf(Triple) is >= 0 and var end ? end + 6 : null;
        for (var at = 1; at < text.Length && text[at] != '\n'; at += text[at] == '\\' ? 2 : 1)
        {
            if (text[at] == '"')
                return at + 1;
        }
        return null;
    }
}
