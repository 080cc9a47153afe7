namespace ActorExchange.Protocol.Text;

/// <summary>The words of a line, without their quotes, up to any comment.</summary>
internal ref struct Words(ReadOnlySpan<char> line)
{
    private ReadOnlySpan<char> rest = line;

    /// <summary>What follows the last word, with the space before it.</summary>
    public readonly ReadOnlySpan<char> Rest => rest;

    /// <summary>The mark that ends a quotation which starts with this one, or null if it starts none.</summary>
    public static char? CloserOf(char opener) => opener switch
    {
        '"' or '\'' => opener,
        '\u201C' => '\u201D',
        '\u2018' => '\u2019',
        '\u201E' => '\u201C',
        _ => null,
    };

    /// <summary>Takes a quotation from the start of the text. Inside it, a doubled mark stands for one.</summary>
    /// <returns>Its length with both marks, or 0 if it is never closed.</returns>
    public static int Unquote(ReadOnlySpan<char> text, out string inside)
    {
        var closer = CloserOf(text[0]).GetValueOrDefault();
        for (var at = 1; at < text.Length; at++)
        {
            if (text[at] == closer && (++at == text.Length || text[at] != closer))
            {
                inside = text[1..(at - 1)].ToString()
                    .Replace($"{closer}{closer}", $"{closer}", StringComparison.Ordinal);
                return at;
            }
        }
        inside = "";
        return 0;
    }

    /// <summary>The next word, or an empty one at the end. A quote may also follow '@' or '='.</summary>
    public ReadOnlySpan<char> Next()
    {
        rest = rest.TrimStart();
        var length = 0;
        for (; length < rest.Length && !char.IsWhiteSpace(rest[length]); length++)
        {
            if (rest[length] == '#' && rest[0] != '@')
                break;
            if ((length == 0 || rest[length - 1] is '=' or '@') && CloserOf(rest[length]) is not null)
                return TakeQuoted(length);
        }
        return Take(length);
    }

    /// <summary>The same in a symbol's place, where a '#' that touches other characters is one of them.</summary>
    public ReadOnlySpan<char> NextSymbol()
    {
        if (rest.StartsWith('#'))
            throw new FormatException("put a space before the '#', and another after it if it starts a comment");
        rest = rest.TrimStart();
        if (!rest.IsEmpty && CloserOf(rest[0]) is not null)
            return TakeQuoted(0);

        var length = 0;
        while (length < rest.Length && !char.IsWhiteSpace(rest[length]))
            length++;
        var symbol = rest[..length];
        if (symbol is [] or "#")
            return [];

        // Any of these would be a legal symbol, and so would quietly open another book.
        var stray = symbol.IndexOfAny(',', ';') is >= 0 and var at ? symbol[at]
            : symbol[0] == '|' ? '|'
            : symbol[^1] is '"' or '\'' or '|' ? symbol[^1]
            : default;
        return stray == default
            ? Take(length)
            : throw new FormatException(
                $"the symbol {LineReader.Quote(symbol)} has a stray {stray} in it: remove that, or quote the symbol");
    }

    private ReadOnlySpan<char> Take(int length)
    {
        var word = rest[..length];
        rest = rest[length..];
        return word;
    }

    private string TakeQuoted(int opener)
    {
        var length = Unquote(rest[opener..], out var inside);
        if (length == 0)
            throw new FormatException($"the quote in {LineReader.Quote(rest)} is never closed");
        var word = Take(opener + length);
        if (rest is [not '#' and var next, ..] && !char.IsWhiteSpace(next))
            throw new FormatException($"a stray {LineReader.Quote([next])} follows {LineReader.Quote(word)}");
        return string.IsNullOrWhiteSpace(inside)
            ? throw new FormatException("there is nothing between the quotes")
            : string.Concat(word[..opener], inside.AsSpan().Trim());
    }
}
