using static ActorExchange.Tests.Playbacks.Recordings;

namespace ActorExchange.Tests.Playbacks;

public sealed class ItchTests : PlaybackTest
{
    [Fact]
    public async Task Each_type_of_message_is_played_and_other_stocks_and_types_are_skipped()
    {
        var file = Itch(
            "S O; BETA:R; R; H T; A 1 B 100 100000; BETA:A 2 B 5 500000; F 3 S 50 101000; z; X 1 30; BETA:E 2 5;"
            + "E 3 20; C 3 5 Y 101000; A 4 S 9 103000; D 4; U 1 5 60 99000; P 0 B 7 100900; Q 900 100000; B 1; S C");

        var (depth, tape, summary) = await OutcomeAsync(Check(file, "day", "ACME"));

        Assert.Equal(("9.9x60 | 10.1x25", "Buy 10.1x20, Buy 10.1x5, Buy 10.09x7"), (depth, tape));
        Assert.Equal((2, 2, 1, 0), (summary.Fills, summary.SameFills, summary.Crosses, summary.UnknownOrders));
    }

    [Theory]
    [InlineData("C 1 4 Y 99000")]
    [InlineData("C 1 4 N 100000")]
    public async Task A_fill_at_another_price_or_in_a_cross_only_reduces_its_order(string fill)
    {
        var (depth, tape, summary) = await OutcomeAsync(Check(Itch($"A 1 B 10 100000; {fill}")));

        Assert.Equal(("10x6 |", "", 1, 0), (depth, tape, summary.Fills, summary.SameFills));
    }

    [Fact]
    public async Task Another_stock_with_the_same_locate_code_is_skipped()
    {
        var file = Itch("A 1 B 10 100000; BETA:A 2 B 5 90000; E 2 1; U 2 3 5 80000; E 3 1; E 1 4");
        for (var at = 0; at < file.Length; at += 2 + file[at + 1])
            file[at + 3] = file[at + 4] = 0;

        var (depth, _, summary) = await OutcomeAsync(Check(file, "day", "ACME"));

        Assert.Equal(("10x6 |", 1), (depth, summary.Fills));
    }

    [Fact]
    public async Task A_replacement_goes_to_the_back_of_the_queue()
    {
        var (depth, _, summary) =
            await OutcomeAsync(Check(Itch("A 1 B 10 100000; A 2 B 10 100000; U 1 3 5 100000; E 2 10; E 3 1")));

        Assert.Equal(("10x4 |", 2), (depth, summary.SameFills));
    }

    [Fact]
    public async Task Unknown_orders_are_skipped_unless_the_price_of_a_replacement_tells_its_side()
    {
        var (depth, tape, summary) = await OutcomeAsync(Check(Itch(
            "A 10 B 1 100000; A 11 S 1 110000; E 1 5; X 2 5; D 3; U 4 12 7 90000; U 5 13 8 120000; U 6 14 9 105000")));

        Assert.Equal(("10x1 9x7 | 11x1 12x8", "", 4), (depth, tape, summary.UnknownOrders));
    }

    [Fact]
    public async Task Prices_finer_than_a_cent_get_a_finer_tick()
    {
        var (depth, _, summary) = await OutcomeAsync(Check(Itch("A 1 B 10 4321; A 2 S 10 1999999900")));

        Assert.Equal(("0.4321x10 | 199999.99x10", 0), (depth, summary.Rejections));
    }

    [Fact]
    public async Task Lengths_of_zero_and_an_end_mark_are_read()
    {
        var file = Itch("A 1 B 10 100000; X 1 3");
        file[1] = file[39] = 0;

        Assert.Equal("10x7 |", (await OutcomeAsync(Check([.. file, 0, 0]))).Depth);
    }
}
