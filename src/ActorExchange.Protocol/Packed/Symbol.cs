using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace ActorExchange.Protocol.Packed;

/// <summary>Up to 16 printable ASCII characters, held in two words so that commands are plain structs.</summary>
internal readonly record struct Symbol(ulong Low, ulong High)
{
    public const int MaxLength = 16;
    public const string Rule = "a symbol has 1 to 16 printable ASCII characters, and no spaces";

    // Users choose symbols, and must not be able to choose ones that collide.
    private static readonly ulong Seed = (ulong)Random.Shared.NextInt64();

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

    /// <summary>
    /// The characters of a word, lowest byte first, up to its first zero. All eight are checked at once.
    /// </summary>
    public static Symbol FromWord(ulong word)
    {
        const ulong Ones = 0x0101010101010101, Tops = 0x8080808080808080;
        var zeros = (word - Ones) & ~word & Tops;
        var used = zeros == 0 ? ulong.MaxValue : ((zeros & (0 - zeros)) >> 7) - 1;
        word &= used;

        // A byte's top bit ends up set if it is below '!' or above '~'.
        var unprintable = (~(word + (Ones * (0x80 - '!'))) | (word + Ones) | word) & Tops & used;
        return word == 0 || unprintable != 0 ? Malformed : new Symbol(word, 0);
    }

    public static Symbol From(ReadOnlySpan<char> text)
    {
        Span<byte> bytes = stackalloc byte[MaxLength];
        return Ascii.FromUtf16(text, bytes, out var length) == System.Buffers.OperationStatus.Done
            ? From(bytes[..length])
            : Malformed;
    }

    /// <summary>Overwrites 16 bytes, and returns how many of them are the symbol.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CopyTo(Span<byte> destination)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(destination, Low);
        BinaryPrimitives.WriteUInt64LittleEndian(destination[8..], High);
        return Length;
    }

    public bool Equals(Symbol other) => Low == other.Low && High == other.High;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override int GetHashCode() => (int)(Math.BigMul(Low ^ Seed, High ^ ~Seed, out var low) ^ low);

    /// <summary>The text, or an empty string if there is no valid symbol.</summary>
    public override string ToString()
    {
        Span<byte> bytes = stackalloc byte[MaxLength];
        return IsValid ? Encoding.ASCII.GetString(bytes[..CopyTo(bytes)]) : "";
    }

    private static int BytesIn(ulong word) => 8 - (BitOperations.LeadingZeroCount(word) / 8);
}
