using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Binary;

/// <summary>Reads what <see cref="ByteWriter"/> wrote. Bad bytes throw <see cref="InvalidDataException"/>.</summary>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;

    public int Position { get; private set; }

    public readonly bool HasMore => Position < bytes.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte Byte()
    {
        var at = Position;
        if ((uint)at >= (uint)bytes.Length)
            ThrowEndsEarly();
        Position = at + 1;
        return bytes[at];
    }

    public bool Flag() => Byte() != 0;

    public ulong Unsigned()
    {
        ulong value = 0;
        for (var shift = 0; shift < 64; shift += 7)
        {
            ulong part = Byte();
            value |= (part & 0x7F) << shift;
            if (part < 0x80)
                return value;
        }
        throw new InvalidDataException("a number is too long");
    }

    public long Signed()
    {
        var value = Unsigned();
        return (long)(value >> 1) ^ -(long)(value & 1);
    }

    /// <summary>A length or an index, written with <see cref="ByteWriter.Signed"/>.</summary>
    public int Count() =>
        Signed() is >= 0 and <= int.MaxValue and var count
            ? (int)count
            : throw new InvalidDataException("a count is out of range");

    public long Fixed() => BinaryPrimitives.ReadInt64LittleEndian(Raw(8));

    public Amount Amount() => Byte() switch
    {
        0 => default,
        <= Packed.Amount.MaxScale + 1 and var scalePlusOne => new Amount(Signed(), scalePlusOne - 1),
        _ => throw new InvalidDataException("an amount has too many decimal places"),
    };

    public Symbol Symbol() => Record() is { IsEmpty: false } text ? Packed.Symbol.From(text) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Raw(int size)
    {
        if (size > bytes.Length - Position)
            ThrowEndsEarly();
        Position += size;
        return bytes.Slice(Position - size, size);
    }

    public ReadOnlySpan<byte> Bytes() => Raw(Count());

    public string Text() => Encoding.UTF8.GetString(Bytes());

    public ReadOnlySpan<byte> Record() => Raw(Byte());

    private static void ThrowEndsEarly() => throw new InvalidDataException("the data ends early");
}
