using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using ActorExchange.Protocol.Packed;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ActorExchange.Protocol.Text;

/// <summary>A line on its way into a <see cref="LineWriter"/>'s block, with a space after each word.</summary>
internal ref struct Line(Span<byte> room)
{
    private readonly Span<byte> room = room;

    public int Length { get; private set; }

    public readonly bool IsEmpty => Length == 0;

    [MethodImpl(AggressiveInlining)]
    public void Word(char letter)
    {
        room[Length] = (byte)letter;
        Advance(1);
    }

    public void Word(string text) => Advance(Encoding.UTF8.GetBytes(text, room[Length..]));

    [MethodImpl(AggressiveInlining)]
    public void Word(in Symbol symbol)
    {
        if (symbol.IsValid)
            Advance(symbol.CopyTo(room[Length..]));
        else
            Word('-');
    }

    [MethodImpl(AggressiveInlining)]
    public void Word(ulong number) => Advance(Digits.Write(number, room[Length..]));

    [MethodImpl(AggressiveInlining)]
    public void Word(Amount amount) => Advance(amount is { Scale: 0, Units: >= 0 }
        ? Digits.Write((ulong)amount.Units, room[Length..])
        : WriteDecimal(amount.Units, amount.ScaleCode, room[Length..]));

    [MethodImpl(AggressiveInlining)]
    public void Word(RisingTime times, ulong time) => Advance(times.Write(time, room[Length..]));

    [MethodImpl(AggressiveInlining)]
    public void IdOrDash(ulong id, bool isShown)
    {
        if (isShown)
            Word(id);
        else
            Word('-');
    }

    [MethodImpl(NoInlining)]
    private static int WriteDecimal(long units, byte scaleCode, Span<byte> destination)
    {
        Utf8Formatter.TryFormat(Amount.FromParts(units, scaleCode).ToDecimal(), destination, out var size);
        return size;
    }

    [MethodImpl(AggressiveInlining)]
    private void Advance(int size)
    {
        room[Length + size] = (byte)' ';
        Length += size + 1;
    }
}
