using System.Globalization;
using System.Text;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;
using CsCheck;

namespace ActorExchange.Tests.Protocol;

/// <summary>What works on eight bytes at once agrees with the plain way.</summary>
public sealed class WordTrickTests
{
    [Fact]
    public void A_lines_time_is_its_own_or_one_more_than_the_last()
    {
        var (times, bytes, random) = (new RisingTime(), new byte[32], new Random(1));
        ulong time = 0, last = 0;
        for (var line = 0; line < 200_000; line++)
        {
            time += random.Next(500) == 0 ? (ulong)random.NextInt64(1L << random.Next(1 + (line / 4000))) : 0;
            last = Math.Max(time, last + 1);
            Assert.Equal($"{last}", Encoding.ASCII.GetString(bytes, 0, times.Write(time, bytes)));
        }
    }

    [Fact]
    public void Digits_are_those_of_the_standard_format()
    {
        for (var lane = 0UL; lane < 10_000; lane++)
            Check((lane * 10_000) + (9_999 - lane));
        for (var (power, left) = (1UL, 20); left > 0; power *= 10, left--)
            Array.ForEach([power - 1, power, power + 1], Check);
        Check(ulong.MaxValue);
        Gen.Select(Gen.ULong, Gen.Int[0, 63]).Sample((number, shift) => Check(number >> shift), iter: 10_000);

        static void Check(ulong number)
        {
            var bytes = new byte[24];
            Assert.Equal(
                number.ToString(CultureInfo.InvariantCulture),
                Encoding.ASCII.GetString(bytes, 0, Digits.Write(number, bytes)));
        }
    }

    [Fact]
    public void A_symbol_in_a_word_is_its_bytes_up_to_the_first_zero() =>
        Gen.Frequency((8, Gen.Byte[33, 126]), (2, Gen.OneOf<byte>(0, 1, 32, 33, 126, 127, 128, 255)), (1, Gen.Byte))
            .Array[8]
            .Sample(
                bytes => Assert.Equal(
                    Symbol.From(bytes.TakeWhile(part => part != 0).ToArray()), Symbol.FromWord(
                        BitConverter.ToUInt64(bytes))),
                iter: 50_000);
}
