using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Tests.Protocol;

public sealed class CommandTextTests
{
    [Fact]
    public void Every_option_reads_as_its_typed_form() => Assert.Equal(
        new PlaceOrder(ulong.MaxValue, "EUR/usd", Side.Sell, 1.0825m, 3)
        {
            TimeInForce = TimeInForce.FillOrKill,
            PostOnly = true,
            Show = 0.5m,
            Stop = 2,
            SelfTradePrevention = SelfTradePrevention.CancelOldest,
            Until = new DateTimeOffset(2030, 1, 31, 16, 0, 0, TimeSpan.Zero),
        }.Pack(),
        ExchangeTest.Parse(
            "s 18446744073709551615 EUR/usd 1.0825 3 FOK Post SHOW=0.5 stop=2 stp=Oldest"
            + " until=2030-01-31T16:00:00Z # note"));

    [Theory]
    [InlineData("2030-01-31T16:00:00Z", 0)]
    [InlineData("2030-01-31t16:00z", 0)]
    [InlineData("2030-01-31T16:00:00", 0)]
    [InlineData("2030-01-31T18:00:00+02:00", 0)]
    [InlineData("2030-01-31T18:00:00+0200", 0)]
    [InlineData("20300131T160000Z", 0)]
    [InlineData("2030-01-31T16:00:00.25Z", 2_500_000)]
    [InlineData("2030-01-31T16:00:00.123456789+00:00", 1_234_567)]
    public void A_time_is_ISO_8601_and_UTC_unless_it_says_otherwise(string time, long ticks) => Assert.Equal(
        new DateTime(2030, 1, 31, 16, 0, 0).Ticks + ticks, ExchangeTest.Parse($"B 1 A 1 1 until={time}").Until);

    [Theory]
    [InlineData("Z 1", "unknown command 'Z'")]
    [InlineData("B 1 A 100", "the quantity is missing")]
    [InlineData("B -1 A 100 1", "the order id '-1' is not a whole number")]
    [InlineData("B 18446744073709551616 A 100 1", "is not a whole number from 0 to 18446744073709551615")]
    [InlineData("B 1 A 100 1 gtc", "unknown option 'gtc'")]
    [InlineData("B 1 A 100 1 show=1 show=2", "the option 'show=' is given twice")]
    [InlineData("B 1 A 100 1 stp=all", "unknown stp mode 'all'")]
    [InlineData("B 1 A 100 1 until=01/02/2030", "is not ISO 8601")]
    [InlineData("M 1 MKT 1", "the price 'MKT' is not a number")]
    [InlineData("C 1 2", "unexpected '2'")]
    [InlineData("@ C 1", "an account name has")]
    [InlineData("@x", "the command is missing")]
    [InlineData("\u001b[2J", @"'\u001B[2J'")]
    public void A_bad_line_names_its_cause(string line, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => CommandText.Parse(line, out _, out _)).Message);
}
