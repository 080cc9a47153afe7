using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;
using CsCheck;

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
    [InlineData("20300131T1100-05", 0)]
    [InlineData("2030-02-01T00:00:00+08", 0)]
    [InlineData("2030-01-31T21:30+05:30", 0)]
    [InlineData("2030-01-31T16Z", 0)]
    [InlineData("2030-01-31 16:00:00", 0)]
    [InlineData("2030-01-31 24:00:00+08", 0)]
    [InlineData("2030-01-31 8:00:00 -0800", 0)]
    [InlineData("2030/1/31 16:00 UTC", 0)]
    [InlineData("\"2030-01-31 16:00:00\"", 0)]
    [InlineData("2030-01-31", -16 * TimeSpan.TicksPerHour)]
    [InlineData("2030-01-31T16:00:00,25Z", 2_500_000)]
    [InlineData("2030-01-31T16:00:00.25Z", 2_500_000)]
    [InlineData("2030-01-31T16:00:00.123456789+00:00", 1_234_567)]
    public void A_time_is_ISO_8601_and_UTC_unless_it_says_otherwise(string time, long ticks) => Assert.Equal(
        new DateTime(2030, 1, 31, 16, 0, 0).Ticks + ticks, ExchangeTest.Parse($"B 1 A 1 1 until={time}").Until);

    [Theory]
    [InlineData("C * US30#", "US30#")]
    [InlineData("C * #AAPL", "#AAPL")]
    [InlineData("C * A#B # note", "A#B")]
    [InlineData("C * # AAPL", "")]
    [InlineData("C * #", "")]
    [InlineData("P #AAPL", "#AAPL")]
    [InlineData("HALT US30#", "US30#")]
    [InlineData("B 1 #AAPL 1 1#note", "#AAPL")]
    [InlineData("B 1 \"GOOG\" 1 1", "GOOG")]
    [InlineData("B 1 'GOOG' 1 1", "GOOG")]
    [InlineData("B 1 \u201CGOOG\u201D 1 1", "GOOG")]
    [InlineData("B 1 O'NEIL 1 1", "O'NEIL")]
    [InlineData("B 1 \"A,B\" 1 1", "A,B")]
    [InlineData("C * '\"GOOG\"'", "\"GOOG\"")]
    public void A_symbol_keeps_its_hash_and_loses_its_quotes(string line, string symbol) =>
        Assert.Equal(symbol, ExchangeTest.Parse(line).Symbol.ToString());

    [Fact]
    public void In_quotes_every_symbol_can_be_written() => Gen.String[Gen.Char["#\"',;|=@A"], 1, 16].Sample(symbol =>
        Assert.Equal(
            new CancelAllOrders(symbol).Pack(), ExchangeTest.Parse($"C * \"{symbol.Replace("\"", "\"\"")}\"")));

    [Theory]
    [InlineData("BUY 1 A market 2", "B 1 A MKT 2")]
    [InlineData("Sell 1 A 1.5e3 1E-8 stop=25e-1 show=+.5E+1", "S 1 A 1500 0.00000001 stop=2.5 show=5")]
    [InlineData("modify 1 -1.23456789012345678e17 2", "M 1 -123456789012345678 2")]
    [InlineData("cancel 1#note", "C 1")]
    [InlineData("\"B\" \"1\" \"A\" '2' \"3\" \"ioc\" stp='both'", "B 1 A 2 3 ioc stp=both")]
    [InlineData("B 1 A 1 1 until=2030-01-31 16:00 +08 post # 9", "B 1 A 1 1 post until=2030-01-31T08:00Z")]
    [InlineData("B 1 A 1e999 1e-19", "B 1 A 99999999999999999999 0.0000000000000000001")]
    public void Other_spellings_read_alike(string line, string plain) =>
        Assert.Equal(ExchangeTest.Parse(plain), ExchangeTest.Parse(line));

    [Theory, InlineData("@desk#1", "desk#1"), InlineData("@\"ann\"", "ann"), InlineData("@o'neil", "o'neil")]
    public void An_account_keeps_its_hash_and_loses_its_quotes(string word, string name)
    {
        CommandText.Parse($"{word} C 1", out var account, out _);
        Assert.Equal(name, account.ToString());
    }

    [Theory]
    [InlineData("Z 1", "unknown command 'Z'")]
    [InlineData("B 1 A 100", "the quantity is missing")]
    [InlineData("B -1 A 100 1", "the order id '-1' is not a whole number")]
    [InlineData("B 18446744073709551616 A 100 1", "is not a whole number from 0 to 18446744073709551615")]
    [InlineData("B 1 A 100 1 gtc", "unknown option 'gtc'")]
    [InlineData("B 1 A 100 1 show=1 show=2", "the option 'show=' is given twice")]
    [InlineData("B 1 A 100 1 stp=all", "unknown stp mode 'all'")]
    [InlineData("B 1 A 100 1 until=01/02/2030", "is not ISO 8601")]
    [InlineData("B 1 A 100 1 until=2030-01-31 16", "is not ISO 8601")]
    [InlineData("B 1 A 100 1 until=2030-01-31 4:00 PM", "unknown option 'PM'")]
    [InlineData("B 1 A 100 1 until=2030-02-30", "does not exist")]
    [InlineData("B 1 A 100 1 until=2030-01-31T24:01Z", "does not exist")]
    [InlineData("B 3 GOOG, 2700 4", "the symbol 'GOOG,' has a stray , in it")]
    [InlineData("C * GOOG;", "has a stray ;")]
    [InlineData("C * GOOG,AMZN", "has a stray ,")]
    [InlineData("B 3 GOOG\" 2700 4", "has a stray \"")]
    [InlineData("B 3 \"GOOG 2700 4", "is never closed")]
    [InlineData("B 3 \"GOOG\", 2700 4", "a stray ',' follows")]
    [InlineData("C * \"\"", "there is nothing between the quotes")]
    [InlineData("C *#AAPL", "put a space before the '#'")]
    [InlineData("C * #all of them", "unexpected 'of'")]
    [InlineData("B 1 # 1 1", "the symbol is missing")]
    [InlineData("B 1e3 A 1 1", "the order id '1e3' is not a whole number")]
    [InlineData("B 1 A 1e 1", "the price '1e' is not a number")]
    [InlineData("B 1 A e3 1", "the price 'e3' is not a number")]
    [InlineData("M 1 MKT 1", "the price 'MKT' is not a number")]
    [InlineData("C 1 2", "unexpected '2'")]
    [InlineData("@ C 1", "an account name has")]
    [InlineData("@x", "the command is missing")]
    [InlineData("\u001b[2J", @"'\u001B[2J'")]
    public void A_bad_line_names_its_cause(string line, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => CommandText.Parse(line, out _, out _)).Message);
}
