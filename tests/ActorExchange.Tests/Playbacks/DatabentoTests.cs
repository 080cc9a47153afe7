using ActorExchange.Protocol.Text;
using static ActorExchange.Tests.Playbacks.Recordings;

namespace ActorExchange.Tests.Playbacks;

public sealed class DatabentoTests : PlaybackTest
{
    private const string Book = "A B 10.00 5 1; A B 10.00 7 2; A A 11.00 9 3";

    private const string RawWithoutSymbols = """
        ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,price,size,channel_id,order_id,flags
        1609113600000000000,1609099225061045683,160,1,5482,R,N,9223372036854775807,0,0,0,40
        1609113600000000000,1609099225061045683,160,1,5482,A,B,3675750000000,2,0,647784248135,40

        """;

    [Theory]
    [InlineData("T A 10.00 2 0; F B 10.00 2 1; C B 10.00 2 1", "10x10 | 11x9", "Sell 10x2", 1)]
    [InlineData(
        "T A 10.00 8 9; F A 10.00 8 9; F B 10.00 5 1; F B 10.00 3 2; C B 10.00 5 1; M B 10.00 4 2",
        "10x4 | 11x9", "Sell 10x5, Sell 10x3", 2)]
    [InlineData("T A 10.00 1 3; F A 10.00 1 3; F B 10.00 1 1; C B 10.00 1 1; C A 11.00 9 3", "10x11 |", "Sell 10x1", 1)]
    [InlineData("F B 10.00 3 2 0; M B 10.00 4 2 0; C B 10.00 5 1", "10x4 | 11x9", "Sell 10x3", 1)]
    [InlineData(
        "F B 10.00 5 1 0; F B 10.00 7 2 0; C B 10.00 7 2 0; C B 10.00 5 1 0", "| 11x9", "Sell 10x5, Sell 10x7", 2)]
    [InlineData("T B 11.00 12 0; F A 11.00 12 3; M A 11.00 6 3", "10x12 | 11x6", "Buy 11x9", 0)]
    [InlineData("T A 10.00 2 1; F B 10.00 2 1; C B 10.00 2 1", "10x10 | 11x9", "Sell 10x2", 1)]
    [InlineData("F B 10.00 2 1; C B 10.00 2 1; C B 10.00 4 99", "10x10 | 11x9", "Sell 10x2", 1)]
    [InlineData("T N 10.90 4 0; N N - 0 0", "10x12 | 11x9", "Buy 10.9x4", 0)]
    [InlineData("T A 10.90 4 0", "10x12 | 11x9", "Sell 10.9x4", 0)]
    [InlineData("C B 10.00 2 1; C A 11.00 9 3", "10x10 |", "", 0)]
    [InlineData("M B 10.00 4 1; F B 10.00 4 1; C B 10.00 4 1", "10x7 | 11x9", "Sell 10x4", 1)]
    [InlineData("M B 10.00 6 1; F B 10.00 7 2; C B 10.00 7 2", "10x6 | 11x9", "Sell 10x7", 1)]
    [InlineData("M B 9.50 5 1; M A 12.00 1 77", "10x7 9.5x5 | 11x9 12x1", "", 0)]
    [InlineData("R N - 0 0 40; A B -0.25 3 1 40; A B - 3 8 168", "-0.25x3 |", "", 0)]
    public async Task Each_action_is_played(string rows, string depth, string tape, int same)
    {
        var outcome = await OutcomeAsync(Check(Databento($"{Book}; {rows}")));

        Assert.Equal((depth, tape, same), (outcome.Depth, outcome.Tape, outcome.Summary.SameFills));
    }

    [Fact]
    public async Task An_order_that_is_only_filled_and_modified_was_there_with_both_parts()
    {
        var run = await StepAsync(await StartAsync(), Check(Databento("A A 11.00 1 5; F B 10.00 3 1; M B 10.00 4 1")));

        Assert.Equal("10x7 | 11x1", await run.UpToRecordAsync(1));
        Assert.Equal(("10x4 | 11x1", 1), (await run.ToTheEndAsync(), run.Summary.SameFills));
    }

    [Fact]
    public async Task A_fill_of_the_incoming_order_or_one_that_is_not_followed_up_is_not_counted()
    {
        var first = Databento($"{Book}; T A 10.00 1 3; F A 10.00 1 3; C A 11.00 9 3; F B 10.00 5 1");
        var later = Databento("A A 12.00 1 4; C B 10.00 5 1").Replace("13:30", "13:31");

        var (depth, tape, summary) = await OutcomeAsync(Check(first + later));

        Assert.Equal(("10x7 | 12x1", "", 0), (depth, tape, summary.Fills));
    }

    [Fact]
    public async Task Top_of_book_adds_replace_their_side()
    {
        var file = Databento("A B 10.00 5 0 64; A A 11.00 5 0 192; A B 11.00 2 0 64; A A - 0 0 192");

        var (depth, tape, _) = await OutcomeAsync(Check(file));

        Assert.Equal(("11x2 |", ""), (depth, tape));
    }

    [Fact]
    public async Task Raw_prices_are_billionths_and_a_file_without_symbols_takes_a_name() =>
        Assert.Equal("3675.75x2 |", (await OutcomeAsync(Check(RawWithoutSymbols, symbol: "ACME"))).Depth);

    [Fact]
    public void Without_symbols_an_instrument_goes_by_its_number()
    {
        var two = RawWithoutSymbols + "1,1,160,1,77,A,B,1000000000,2,0,1,0\n";

        Assert.Equal("5482", Check(RawWithoutSymbols).Symbol);
        Assert.Equal(1, Check(two, symbol: "77").Count);
        Assert.EndsWith("'5482', '77'", Assert.Throws<InputException>(() => Check(two, symbol: "ES")).Message);
    }

    [Fact]
    public async Task One_symbol_of_several_is_played() => Assert.Equal(
        "10x5 |", (await OutcomeAsync(Check(Databento("A B 7.00 1 1 0 BETA; A B 10.00 5 1"), symbol: "ACME"))).Depth);
}
