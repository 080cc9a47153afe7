using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace ActorExchange.Protocol.Packed;

/// <summary>Up to 16 printable ASCII characters, held in two words so that commands are plain structs.</summary>
internal readonly record struct Symbol(ulong Low, ulong High)
{
    public const int MaxLength = 16;
    public const string Rule = "a symbol has 1 to 16 printable ASCII characters, and no spaces";

    /// <summary>Stands for any text that is not a symbol. It differs from <c>default</c>, which names none.</summary>
    public static Symbol Malformed => new(1, 0);

    public bool IsNone => Low == 0;

    public bool IsValid => Low > 1;

    public int Length => High == 0 ? BytesIn(Low) : 8 + BytesIn(High);

    public static Symbol From(ReadOnlySpan<byte> text)
    {
        if (text.Length is 0 or > MaxLength)
            return Malformed;
        ulong low = 0, high = 0;
        for (var i = 0; i < text.Length; i++)
        {
            ulong character = text[i];
            if (character is <= ' ' or > '~')
                return Malformed;
            if (i < 8)
                low |= character << (8 * i);
            else
                high |= character << (8 * (i - 8));
        }
        return new Symbol(low, high);
    }

    public static Symbol From(ReadOnlySpan<char> text)
    {
        Span<byte> bytes = stackalloc byte[MaxLength];
        return Ascii.FromUtf16(text, bytes, out var length) == System.Buffers.OperationStatus.Done
            ? From(bytes[..length])
            : Malformed;
    }

    /// <summary>Overwrites 16 bytes, and returns how many of them are the symbol.</summary>
    public int CopyTo(Span<byte> destination)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(destination, Low);
        BinaryPrimitives.WriteUInt64LittleEndian(destination[8..], High);
        return Length;
    }

    public override int GetHashCode() => HashCode.Combine((int)Low, (int)(Low >> 32), (int)High, (int)(High >> 32));

    /// <summary>The text, or an empty string if there is no valid symbol.</summary>
    public override string ToString()
    {
        Span<byte> bytes = stackalloc byte[MaxLength];
        return IsValid ? Encoding.ASCII.GetString(bytes[..CopyTo(bytes)]) : "";
    }

    private static int BytesIn(ulong word) => 8 - (BitOperations.LeadingZeroCount(word) / 8);
}
