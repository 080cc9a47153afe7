using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Text;

/// <summary>Writes lines of words to a stream in large blocks. A line holds at most 512 bytes.</summary>
internal sealed class LineWriter(Stream output)
{
    private const int BlockBytes = 60 * 1024;
    private const int MaxLineBytes = 512;

    private readonly byte[] buffer = new byte[BlockBytes + MaxLineBytes];
    private int length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LineWriter Word(char letter)
    {
        buffer[length] = (byte)letter;
        return Advance(1);
    }

    public LineWriter Word(string text) => Advance(Encoding.UTF8.GetBytes(text, buffer.AsSpan(length)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LineWriter Word(Symbol symbol) => symbol.IsValid ? Advance(symbol.CopyTo(buffer.AsSpan(length))) : Word('-');

    public LineWriter Word(ulong number) => Advance(Digits.Write(number, buffer.AsSpan(length)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LineWriter Word(in Amount amount) =>
        amount is { Scale: 0, Units: >= 0 } ? Word((ulong)amount.Units) : Word(amount.ToDecimal());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndLine()
    {
        buffer[length - 1] = (byte)'\n';
        if (length >= BlockBytes)
            Flush();
    }

    public void Flush()
    {
        var size = length;
        length = 0;
        if (size > 0)
            output.Write(buffer, 0, size);
    }

    private LineWriter Word(decimal number)
    {
        Utf8Formatter.TryFormat(number, buffer.AsSpan(length), out var size);
        return Advance(size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private LineWriter Advance(int size)
    {
        buffer[length + size] = (byte)' ';
        length += size + 1;
        return this;
    }
}
