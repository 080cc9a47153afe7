using System.Globalization;
using ActorExchange.Protocol.Packed;
using CsCheck;

namespace ActorExchange.Tests.Protocol;

public sealed class AmountTests
{
    [Theory]
    [InlineData("185.25", "0.25", 741)]
    [InlineData("185.2500", "0.01", 18525)]
    [InlineData(".001", "0.001", 1)]
    [InlineData("-3", "0.5", -6)]
    [InlineData("300", "100", 3)]
    [InlineData("9223372036854775807", "1", long.MaxValue)]
    [InlineData("1.000000000000000000000000000000000000000000", "1", 1)]
    [InlineData("185.26", "0.25", Amount.OffStep)]
    [InlineData("150", "100", Amount.OffStep)]
    [InlineData("9223372036854775808", "1", Amount.OffStep)]
    [InlineData("9223372036854775807", "0.5", Amount.OffStep)]
    [InlineData("1.000000000000000000000000000000000000000001", "1", Amount.OffStep)]
    public void A_value_is_counted_in_steps_exactly_or_not_at_all(string value, string step, long count) =>
        Assert.Equal(count, Parse(value).CountOf(Parse(step)));

    [Theory]
    [InlineData("")]
    [InlineData(".")]
    [InlineData("-")]
    [InlineData("1e3")]
    [InlineData("1,000")]
    [InlineData("1.2.3")]
    [InlineData("\u0663")]
    public void Other_spellings_are_no_numbers(string text) => Assert.False(Amount.TryParse(text, out _));

    [Fact]
    public void Text_and_decimal_give_the_same_amount_and_get_it_back() =>
        Gen.Select(Gen.Long[-long.MaxValue, long.MaxValue], Gen.Byte[0, Amount.MaxScale]).Sample((units, scale) =>
        {
            var size = (ulong)Math.Abs(units);
            var value = new decimal((int)size, (int)(size >> 32), 0, units < 0, scale);
            Assert.Equal(Amount.From(value), Parse(value.ToString(CultureInfo.InvariantCulture)));
            Assert.Equal(value, Amount.From(value).ToDecimal());
        });

    [Fact]
    public void A_decimal_with_too_many_digits_is_not_rounded() =>
        Assert.All([decimal.MaxValue, 1m / 3], value => Assert.Equal(Amount.OutOfRange, Amount.From(value)));

    private static Amount Parse(string text)
    {
        Assert.True(Amount.TryParse(text, out var amount));
        return amount;
    }
}
