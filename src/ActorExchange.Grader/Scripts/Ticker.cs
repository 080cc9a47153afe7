using System.Buffers.Binary;
using System.Text;

namespace ActorExchange.Grader.Scripts;

/// <summary>A symbol of the socket protocol, held as its bytes so that millions of lines need no strings.</summary>
/// <param name="Bytes">The characters, first in the low byte, then zeros.</param>
internal readonly record struct Ticker(ulong Bytes)
{
    public const int MaxLength = 8;

    /// <summary>Returns null unless the text is 1 to 8 printable ASCII characters.</summary>
    public static Ticker? Parse(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > MaxLength)
            return null;
        var bytes = 0UL;
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] is < '!' or > '~')
                return null;
            bytes |= (ulong)text[at] << (8 * at);
        }

        return new Ticker(bytes);
    }

    public override string ToString()
    {
        Span<byte> text = stackalloc byte[MaxLength];
        BinaryPrimitives.WriteUInt64LittleEndian(text, Bytes);
        return Encoding.ASCII.GetString(text.TrimEnd((byte)0));
    }
}
