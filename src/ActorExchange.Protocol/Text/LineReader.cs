using System.Globalization;
using System.Text;

namespace ActorExchange.Protocol.Text;

/// <summary>Reads lines from a file, pipe or terminal, however they were saved. It owns the stream.</summary>
internal sealed class LineReader(Stream stream, string name) : IDisposable
{
    /// <summary>The most characters in a line, without its line end.</summary>
    public const int MaxLineLength = 4096;

    private const int MaxQuoteLength = 40;

    // A byte-order mark and Ctrl-Z frame a file, so they also turn up where files were joined.
    private const string FileMarks = "\uFEFF\u001A";
    private const string NonBreakingSpaces = "\u00A0\u2007\u202F";

    private readonly TextDecoder decoder = new(stream);
    private readonly char[] line = new char[MaxLineLength];
    private ReadOnlyMemory<char> unread;
    private bool afterCarriageReturn;
    private bool inLongLine;

    /// <summary>What messages call the input.</summary>
    public string Name => name;

    /// <summary>The number of the line last read, from 1.</summary>
    public int LineNumber { get; private set; }

    /// <summary>False if the input ended inside the line last read.</summary>
    public bool HasLineEnd { get; private set; }

    /// <summary>Whether a whole line is buffered, so that reading it cannot wait for the stream.</summary>
    public bool HasLineReady => unread.Span.TrimStart('\n').ContainsAny('\r', '\n');

    /// <summary>Opens a file, or throws <see cref="InputException"/> with the reason.</summary>
    public static LineReader Open(string path)
    {
        try
        {
            return new LineReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0), path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "no such file",
                UnauthorizedAccessException when Directory.Exists(path) => "is a directory, not a file",
                UnauthorizedAccessException => "no permission to read it",
                ArgumentException => "not a file name",
                _ => error.Message,
            };
            throw new InputException($"{(path.Length == 0 ? Quote(path) : path)}: {cause}", error);
        }
    }

    /// <summary>Quotes a user's text for a message: shortened, and with invisible characters escaped.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var quoted = new StringBuilder("'");
        foreach (var character in text[..Math.Min(text.Length, MaxQuoteLength)])
        {
            if (IsVisible(character))
                quoted.Append(character);
            else
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}");
        }

        return quoted.Append(text.Length > MaxQuoteLength ? "...'" : "'").ToString();
    }

    /// <summary>Reads a line, which is valid until the next call. False at the end of the input.</summary>
    /// <exception cref="InputException">The line is too long. The next call reads the line after it.</exception>
    public bool TryReadLine(out ReadOnlySpan<char> line)
    {
        while (inLongLine && TryReadPiece(out _, out var skipped))
            inLongLine = !skipped;

        var length = 0;
        var ended = false;
        while (!ended && TryReadPiece(out var piece, out ended))
        {
            if (!piece.TryCopyTo(this.line.AsSpan(length)))
            {
                LineNumber++;
                inLongLine = !ended;
                throw Error($"the line is longer than {MaxLineLength} characters");
            }

            length += piece.Length;
        }

        line = Clean(this.line.AsSpan(0, length));
        if (!ended && line.IsEmpty)
            return false;
        (LineNumber, HasLineEnd) = (LineNumber + 1, ended);
        return true;
    }

    /// <summary>An error that points at the line last read.</summary>
    public InputException Error(string cause) => new($"{name}:{LineNumber}: {cause}");

    /// <inheritdoc/>
    public void Dispose() => stream.Dispose();

    private bool TryReadPiece(out ReadOnlySpan<char> piece, out bool endsLine)
    {
        if (unread.IsEmpty)
            unread = Decode();
        var text = unread.Span;
        var start = afterCarriageReturn && text.StartsWith('\n') ? 1 : 0;
        var length = text[start..].IndexOfAny('\r', '\n');

        endsLine = length >= 0;
        piece = endsLine ? text.Slice(start, length) : text[start..];
        afterCarriageReturn = endsLine && text[start + length] == '\r';
        unread = endsLine ? unread[(start + length + 1)..] : default;
        return !text.IsEmpty;
    }

    private ReadOnlyMemory<char> Decode()
    {
        try
        {
            return decoder.Read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Not an InputException: callers go on after one of those, and this input has no next line.
            throw new IOException($"{name}: {error.Message}", error);
        }
    }

    private static ReadOnlySpan<char> Clean(Span<char> line)
    {
        if (!Ascii.IsValid(line))
        {
            foreach (var space in NonBreakingSpaces)
                line.Replace(space, ' ');
        }

        return line.Trim(FileMarks.AsSpan());
    }

    private static bool IsVisible(char character) => char.GetUnicodeCategory(character)
        is not (UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.Surrogate
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator);
}
