using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Binary;

/// <summary>Reads what <see cref="ByteWriter"/> wrote. Bad bytes throw <see cref="InvalidDataException"/>.</summary>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes)
{
    private const string EndsEarly = "the data ends early";

    private readonly ReadOnlySpan<byte> bytes = bytes;

    public int Position { get; private set; }

    public readonly bool HasMore => Position < bytes.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte Byte()
    {
        var at = Position;
        if ((uint)at >= (uint)bytes.Length)
            Throw(EndsEarly);
        Position = at + 1;
        return bytes[at];
    }

    /// <summary>Passes over the next two bytes if they are these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TrySkip(byte first, byte second)
    {
        var isNext = bytes[Position..] is [var one, var two, ..] && one == first && two == second;
        Position += isNext ? 2 : 0;
        return isNext;
    }

    public bool Flag() => Byte() != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Unsigned()
    {
        ulong part = Byte(), value = part & 0x7F;
        for (var shift = 7; part >= 0x80; shift += 7)
        {
            if (shift >= 64)
                Throw("a number is too long");
            part = Byte();
            value |= (part & 0x7F) << shift;
        }
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Amount Amount()
    {
        var scalePlusOne = Byte();
        if (scalePlusOne > Packed.Amount.MaxScale + 1)
            Throw("an amount has too many decimal places");
        return new Amount(scalePlusOne == 0 ? 0 : Signed(), scalePlusOne - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SkipAmount()
    {
        if (Byte() != 0)
            Unsigned();
    }

    public Symbol Symbol() => Record() is { IsEmpty: false } text ? Packed.Symbol.From(text) : default;

    public HashSet<Symbol> Symbols()
    {
        var symbols = new HashSet<Symbol>();
        for (var left = Count(); left > 0; left--)
            symbols.Add(Symbol());
        return symbols;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Raw(int size)
    {
        if (size > bytes.Length - Position)
            Throw(EndsEarly);
        Position += size;
        return bytes.Slice(Position - size, size);
    }

    public ReadOnlySpan<byte> Bytes() => Raw(Count());

    public string Text() => Encoding.UTF8.GetString(Bytes());

    public string Name() => Encoding.UTF8.GetString(Record());

    public ReadOnlySpan<byte> Record() => Raw(Byte());

    private static void Throw(string cause) => throw new InvalidDataException(cause);
}
