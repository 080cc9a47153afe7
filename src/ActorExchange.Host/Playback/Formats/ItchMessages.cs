using System.Buffers.Binary;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Playback.Formats;

/// <summary>Cuts an ITCH 5.0 file into its messages, each of which follows its length in two bytes.</summary>
internal sealed class ItchMessages(RecordingFile file)
{
    private const int PrefixBytes = 2;

    private readonly byte[] buffer = new byte[4 * (ushort.MaxValue + 1)];
    private int start, end, taken;

    // Of the current message's prefix, in the unpacked file.
    private long offset;

    public string Name => file.Name;

    /// <summary>The message, from its type on. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> Current => buffer.AsSpan(start + PrefixBytes, taken - PrefixBytes);

    private string Position => $"{Name}: byte {offset}";

    public bool MoveNext()
    {
        (start, offset, taken) = (start + taken, offset + taken, 0);
        if (!Buffer(PrefixBytes + 1))
        {
            // A length of 0 may mark the end of the session.
            return buffer.AsSpan(start..end) is [] or [0, 0] ? false
                : throw Faults.CutOff(Position, "the file is cut off at the start of a message");
        }
        var (stated, type) = (BinaryPrimitives.ReadUInt16BigEndian(buffer.AsSpan(start)), (char)buffer[start + 2]);
        if (!char.IsAsciiLetter(type))
            throw Error($"the byte 0x{(int)type:X2} is not a message type");

        // Some tools leave every length 0, since the type implies it.
        var usual = LengthOf(type);
        var length = stated == 0 ? usual ?? throw Error($"the unknown message '{type}' has no length") : stated;
        if (usual is not null && length != usual)
            throw Error($"the message '{type}' has {length} bytes, but in ITCH 5.0 it has {usual}");
        if (!Buffer(taken = PrefixBytes + length))
        {
            throw Faults.CutOff(
                Position, $"the file is cut off after {end - start - PrefixBytes} of the {length} bytes of '{type}'");
        }
        return true;
    }

    public InputException Error(string cause) => new($"{Position}: {cause}");

    private static int? LengthOf(char type) => type switch
    {
        'S' or 'W' => 12,
        'B' or 'D' => 19,
        'N' or 'Y' => 20,
        'h' => 21,
        'X' => 23,
        'H' => 25,
        'L' => 26,
        'K' => 28,
        'E' => 31,
        'J' or 'U' or 'V' => 35,
        'A' or 'C' => 36,
        'R' => 39,
        'F' or 'Q' => 40,
        'P' => 44,
        'O' => 48,
        'I' => 50,
        _ => null,
    };

    private bool Buffer(int count)
    {
        if (end - start >= count)
            return true;
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        try
        {
            end += file.Content.ReadAtLeast(buffer.AsSpan(end), count - end, throwOnEndOfStream: false);
        }
        catch (InvalidDataException error)
        {
            throw Faults.InGzip(Position, error);
        }
        return end >= count;
    }
}
