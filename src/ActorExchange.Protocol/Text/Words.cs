namespace ActorExchange.Protocol.Text;

/// <summary>The words of a line, up to any comment.</summary>
internal ref struct Words(ReadOnlySpan<char> line)
{
    private ReadOnlySpan<char> rest = line.IndexOf('#') is >= 0 and var comment ? line[..comment] : line;

    /// <summary>The next word, or an empty one at the end.</summary>
    public ReadOnlySpan<char> Next()
    {
        rest = rest.TrimStart();
        var length = 0;
        while (length < rest.Length && !char.IsWhiteSpace(rest[length]))
            length++;
        var word = rest[..length];
        rest = rest[length..];
        return word;
    }
}
