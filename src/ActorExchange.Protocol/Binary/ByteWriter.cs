using System.Runtime.CompilerServices;
using System.Text;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Binary;

/// <summary>Appends the primitives of every binary form to a growing buffer.</summary>
internal sealed class ByteWriter(int capacity = 256)
{
    /// <summary>More than any command or report takes, so a record's length fits a byte.</summary>
    private const int MaxItemBytes = 256;

    private byte[] buffer = GC.AllocateUninitializedArray<byte>(capacity);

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

    /// <summary>Room for one command or report. Nothing counts as written until <see cref="End"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SpanWriter Begin() => Begin(MaxItemBytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void End(SpanWriter item) => Length += item.Length;

    /// <summary>Ends an item whose first byte is for its length, so that a reader can skip it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndRecord(SpanWriter record)
    {
        buffer[Length] = (byte)(record.Length - 1);
        End(record);
    }

    public void Unsigned(ulong value)
    {
        var field = Begin(10);
        field.Unsigned(value);
        End(field);
    }

    public void Signed(long value)
    {
        var field = Begin(10);
        field.Signed(value);
        End(field);
    }

    public void Fixed(long value)
    {
        var field = Begin(8);
        field.Fixed(value);
        End(field);
    }

    public void Amount(Amount value)
    {
        var field = Begin(11);
        field.Amount(value);
        End(field);
    }

    public void Symbol(Symbol value)
    {
        var field = Begin(1 + Packed.Symbol.MaxLength);
        field.Symbol(value);
        End(field);
    }

    /// <summary>Sorted, so that equal sets give equal bytes.</summary>
    public void Symbols(IReadOnlyCollection<Symbol> symbols)
    {
        Signed(symbols.Count);
        foreach (var symbol in symbols.OrderBy(symbol => symbol.ToString(), StringComparer.Ordinal))
            Symbol(symbol);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SpanWriter Begin(int size) => new(Room(size)[..size]);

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
