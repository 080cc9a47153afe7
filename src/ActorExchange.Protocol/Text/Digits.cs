using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace ActorExchange.Protocol.Text;

/// <summary>Writes whole numbers eight digits at a time. Numbers are most of the output, and of its cost.</summary>
internal static class Digits
{
    private const ulong Block = 100_000_000;
    private const ulong Zeros = 0x3030303030303030;

    /// <summary>Returns the number's length. It may overwrite up to 24 bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Write(ulong number, Span<byte> destination)
    {
        if (number >= Block)
            return WriteLong(number, destination);
        var digits = Spread(number);
        var leadingZeros = BitOperations.TrailingZeroCount(digits | (1UL << 56)) / 8;
        BinaryPrimitives.WriteUInt64LittleEndian(destination, (digits | Zeros) >> (8 * leadingZeros));
        return 8 - leadingZeros;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WriteLong(ulong number, Span<byte> destination)
    {
        var length = Write(number / Block, destination);
        BinaryPrimitives.WriteUInt64LittleEndian(destination[length..], Spread(number % Block) | Zeros);
        return length + 8;
    }

    /// <summary>One digit to a byte, first digit lowest: the number is halved into 2, 4 and then 8 lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Spread(ulong number)
    {
        var fours = (number / 10_000) | ((number % 10_000) << 32);

        // Multiplying and shifting divides each lane by 100, and then by 10.
        var hundreds = ((fours * 10_486) >> 20) & 0x0000007F_0000007F;
        var twos = hundreds | ((fours - (100 * hundreds)) << 16);
        var tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
        return tens | ((twos - (10 * tens)) << 8);
    }
}
