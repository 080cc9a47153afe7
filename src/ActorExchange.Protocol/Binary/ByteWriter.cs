using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Binary;

/// <summary>Appends the primitives of every binary form to a growing buffer.</summary>
internal sealed class ByteWriter(int capacity = 256)
{
    private byte[] buffer = new byte[capacity];

    public int Length { get; private set; }

    /// <summary>Stays valid while more is written, until <see cref="Clear"/>.</summary>
    public Memory<byte> Written => buffer.AsMemory(0, Length);

    public void Clear() => Length = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Byte(byte value)
    {
        if (Length == buffer.Length)
            Grow(1);
        buffer[Length++] = value;
    }

    public void Flag(bool value) => Byte(value ? (byte)1 : (byte)0);

    /// <summary>Seven bits to a byte, lowest first.</summary>
    public void Unsigned(ulong value)
    {
        var room = Room(10);
        var size = 0;
        for (; value >= 0x80; value >>= 7)
            room[size++] = (byte)(value | 0x80);
        room[size] = (byte)value;
        Length += size + 1;
    }

    public void Signed(long value) => Unsigned((ulong)((value << 1) ^ (value >> 63)));

    public void Fixed(long value)
    {
        BinaryPrimitives.WriteInt64LittleEndian(Room(8), value);
        Length += 8;
    }

    public void Amount(Amount amount)
    {
        Byte((byte)(amount.Scale + 1));
        if (amount.IsPresent)
            Signed(amount.Units);
    }

    public void Symbol(Symbol symbol)
    {
        var room = Room(1 + Packed.Symbol.MaxLength);
        room[0] = (byte)symbol.CopyTo(room[1..]);
        Length += 1 + room[0];
    }

    public void Raw(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Room(bytes.Length));
        Length += bytes.Length;
    }

    public void Bytes(ReadOnlySpan<byte> bytes)
    {
        Signed(bytes.Length);
        Raw(bytes);
    }

    public void Text(string text) => Bytes(Encoding.UTF8.GetBytes(text));

    /// <summary>Starts a record of up to 255 bytes. Its length comes first, so that a reader can skip it.</summary>
    public int BeginRecord()
    {
        Byte(0);
        return Length;
    }

    public void EndRecord(int start) => buffer[start - 1] = checked((byte)(Length - start));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int size)
    {
        if (buffer.Length - Length < size)
            Grow(size);
        return buffer.AsSpan(Length);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int size) =>
        Array.Resize(ref buffer, Math.Max(checked(Length + size), (int)Math.Min(2L * buffer.Length, Array.MaxLength)));
}
