using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace ActorExchange.Protocol.Packed;

/// <summary>Up to 32 printable ASCII characters, held in four words so that commands are plain structs.</summary>
internal readonly record struct Symbol(ulong First, ulong Second = 0, ulong Third = 0, ulong Fourth = 0)
{
    public const int MaxLength = 32;
    public const string Rule = "a symbol has 1 to 32 printable ASCII characters, and no spaces";

    // Users choose symbols, and must not be able to choose ones that collide.
    private static readonly ulong Seed = (ulong)Random.Shared.NextInt64();

    // Most reports name a symbol that an earlier one did, and then share its string.
    private static readonly Text?[] Texts = new Text?[1024];

    /// <summary>Stands for any text that is not a symbol. It differs from <c>default</c>, which names none.</summary>
    public static Symbol Malformed => new(First: 1);

    public bool IsNone => First == 0;

    public bool IsValid => First > 1;

    /// <summary>Over 16 characters. Release 0.1.0 would misread it, so it is stored with a mark.</summary>
    public bool IsLong => Third != 0;

    public int Length
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Second == 0 ? BytesIn(First) : 8 + BytesIn(Second) + BytesIn(Third) + BytesIn(Fourth);
    }

    public static Symbol From(ReadOnlySpan<byte> text)
    {
        if (text.Length <= 8)
            return FromWord(WordOf(text)) is var brief && brief.Length == text.Length ? brief : Malformed;
        return text.Length > MaxLength || text.ContainsAnyExceptInRange((byte)'!', (byte)'~')
            ? Malformed
            : new Symbol(WordOf(text), WordAt(text, 8), WordAt(text, 16), WordAt(text, 24));
    }

    /// <summary>
    /// The characters of a word, lowest byte first, up to its first zero. All eight are checked at once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Symbol FromWord(ulong word)
    {
        const ulong Ones = 0x0101010101010101, Tops = 0x8080808080808080;
        var zeros = (word - Ones) & ~word & Tops;
        var used = zeros == 0 ? ulong.MaxValue : ((zeros & (0 - zeros)) >> 7) - 1;
        word &= used;

        // A byte's top bit ends up set if it is below '!' or above '~'.
        var unprintable = (~(word + (Ones * (0x80 - '!'))) | (word + Ones) | word) & Tops & used;
        return word == 0 || unprintable != 0 ? Malformed : new Symbol(word);
    }

    public static Symbol From(ReadOnlySpan<char> text)
    {
        Span<byte> bytes = stackalloc byte[MaxLength];
        return Ascii.FromUtf16(text, bytes, out var length) == System.Buffers.OperationStatus.Done
            ? From(bytes[..length])
            : Malformed;
    }

    /// <summary>Overwrites 32 bytes, and returns how many of them are the symbol.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CopyTo(Span<byte> destination)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(destination[24..], Fourth);
        BinaryPrimitives.WriteUInt64LittleEndian(destination[16..], Third);
        BinaryPrimitives.WriteUInt64LittleEndian(destination[8..], Second);
        BinaryPrimitives.WriteUInt64LittleEndian(destination, First);
        return Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(Symbol other) =>
        ((First ^ other.First) | (Second ^ other.Second) | (Third ^ other.Third) | (Fourth ^ other.Fourth)) == 0;

    public override int GetHashCode() => Hash(Seed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Hash(ulong seed)
    {
        var rest = IsLong ? Mix(Second, Mix(Third, Fourth, seed), seed) : Second;
        return (int)(Mix(First, rest, seed) * 0x9E3779B97F4A7C15 >> 32);
    }

    /// <summary>The text, or an empty string if there is no valid symbol.</summary>
    public override string ToString()
    {
        ref var cell = ref Texts[GetHashCode() & (Texts.Length - 1)];
        return (cell is { } known && known.Symbol.Equals(this) ? known : cell = new Text(this, Decode())).Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong left, ulong right, ulong seed) =>
        Math.BigMul(left ^ seed, right ^ ~seed, out var low) ^ low;

    private static ulong WordAt(ReadOnlySpan<byte> text, int start) => start < text.Length ? WordOf(text[start..]) : 0;

    private static ulong WordOf(ReadOnlySpan<byte> text)
    {
        if (BinaryPrimitives.TryReadUInt64LittleEndian(text, out var word))
            return word;
        for (var i = text.Length - 1; i >= 0; i--)
            word = (word << 8) | text[i];
        return word;
    }

    private static int BytesIn(ulong word) => 8 - (BitOperations.LeadingZeroCount(word) / 8);

    private string Decode()
    {
        Span<byte> bytes = stackalloc byte[MaxLength];
        return IsValid ? Encoding.ASCII.GetString(bytes[..CopyTo(bytes)]) : "";
    }

    private sealed record Text(Symbol Symbol, string Value);
}
