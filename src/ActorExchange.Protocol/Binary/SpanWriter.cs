using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using ActorExchange.Protocol.Packed;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ActorExchange.Protocol.Binary;

/// <summary>
/// Writes the primitives of every binary form into room that a <see cref="ByteWriter"/> has set aside, so that a whole
/// command or report asks for room once.
/// </summary>
internal ref struct SpanWriter(Span<byte> room)
{
    private readonly Span<byte> room = room;

    public int Length { get; private set; }

    [MethodImpl(AggressiveInlining)]
    public void Byte(byte value) => room[Length++] = value;

    /// <summary>Seven bits to a byte, lowest first.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Unsigned(ulong value)
    {
        for (; value >= 0x80; value >>= 7)
            Byte((byte)(value | 0x80));
        Byte((byte)value);
    }

    [MethodImpl(AggressiveInlining)]
    public void Signed(long value) => Unsigned((ulong)((value << 1) ^ (value >> 63)));

    [MethodImpl(AggressiveInlining)]
    public void Fixed(long value)
    {
        BinaryPrimitives.WriteInt64LittleEndian(room[Length..], value);
        Length += sizeof(long);
    }

    [MethodImpl(AggressiveInlining)]
    public void Amount(in Amount amount)
    {
        Byte(amount.ScaleCode);
        if (amount.IsPresent)
            Signed(amount.Units);
    }

    [MethodImpl(AggressiveInlining)]
    public void Symbol(in Symbol symbol)
    {
        var size = symbol.CopyTo(room[(Length + 1)..]);
        Byte((byte)size);
        Length += size;
    }

    /// <summary>An account's or an asset's name, after its length in one byte.</summary>
    public void Name(scoped ReadOnlySpan<char> name)
    {
        var size = Encoding.UTF8.GetBytes(name, room[(Length + 1)..]);
        Byte((byte)size);
        Length += size;
    }
}
