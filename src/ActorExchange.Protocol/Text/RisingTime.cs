using System.Runtime.CompilerServices;

namespace ActorExchange.Protocol.Text;

/// <summary>
/// The times that end lines, each raised if need be so that sorting by time keeps the order. Most are one more than the
/// last, so their text is counted up rather than written afresh.
/// </summary>
internal sealed class RisingTime
{
    private const int Room = 32;

    private readonly byte[] text = new byte[Room];
    private ulong last, lastDigit = 9;
    private int length;

    /// <summary>Returns the time's length. It overwrites 32 bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Write(ulong time, Span<byte> destination)
    {
        if (time > ++last || ++lastDigit > 9)
            Set(Math.Max(time, last));
        text.AsSpan(0, Room).CopyTo(destination);
        destination[length - 1] = (byte)('0' + lastDigit);
        return length;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Set(ulong time) => (last, lastDigit, length) = (time, time % 10, Digits.Write(time, text));
}
