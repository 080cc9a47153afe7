using System.Text;

namespace ActorExchange.Protocol.Text;

/// <summary>Turns a stream into characters as they arrive, in the encoding that its first bytes show.</summary>
/// <remarks><see cref="StreamReader"/> cannot do this job: it misses UTF-16 that has no byte-order mark.</remarks>
internal sealed class TextDecoder(Stream stream)
{
    /// <summary>What a byte of a legacy code page decodes as.</summary>
    public const char Unreadable = '\uFFFD';
    public const string Advice = "this line has bytes that are not UTF-8: save the file as UTF-8";

    private const int BufferBytes = 16 * 1024;
    private const int LongestMark = 4;

    private readonly byte[] bytes = new byte[BufferBytes];
    private readonly char[] chars = new char[BufferBytes + LongestMark];
    private Decoder? decoder;
    private bool ended;

    /// <summary>The next characters, valid until the next call. Empty only at the end of the stream.</summary>
    public ReadOnlyMemory<char> Read()
    {
        var decoded = 0;
        while (decoded == 0 && !ended)
        {
            var count = decoder is null ? ReadOpening() : Fill(0);
            decoder ??= Detect(bytes.AsSpan(0, count)).GetDecoder();
            decoded = decoder.GetChars(bytes.AsSpan(0, count), chars, flush: ended);
        }

        return chars.AsMemory(0, decoded);
    }

    // Stops at a line end, since someone typing may send nothing more until that line is answered.
    private int ReadOpening()
    {
        var count = 0;
        while (count < LongestMark && !ended && !bytes.AsSpan(0, count).ContainsAny("\r\n"u8))
            count += Fill(count);
        return count;
    }

    private int Fill(int offset)
    {
        var count = stream.Read(bytes.AsSpan(offset));
        ended = count == 0;
        return count;
    }

    // Commands are ASCII, so a zero byte gives UTF-16 away.
    public static Encoding Detect(ReadOnlySpan<byte> opening) => opening switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8,
    };
}
