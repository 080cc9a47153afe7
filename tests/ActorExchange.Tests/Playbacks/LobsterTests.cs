using ActorExchange.Protocol.Text;
using static ActorExchange.Tests.Playbacks.Recordings;

namespace ActorExchange.Tests.Playbacks;

public sealed class LobsterTests : PlaybackTest
{
    [Fact]
    public async Task Each_type_of_message_is_played()
    {
        var (depth, tape, summary) = await OutcomeAsync(Check(Lobster(
            "1 1 100 100000 1; 1 2 50 101000 -1; 1 3 70 102000 -1; 2 1 30 100000 1; 3 3 70 102000 -1;"
            + "4 2 20 101000 -1; 5 0 9 100500 1; 6 -1 500 100000 -1")));

        Assert.Equal(("10x70 | 10.1x30", "Buy 10.1x20, Sell 10.05x9"), (depth, tape));
        Assert.Equal(
            """
            Played 8 records of ACME (LOBSTER, without its orderbook file)
            Fills: 1 of 1 came out the same
            Hidden trades: 1 of 1 played
            Auction totals left out: 1
            """,
            summary.ToString());
    }

    [Theory]
    [InlineData("5 0 9 100050 1")]
    [InlineData("5 0 9 101000 -1")]
    [InlineData("5 0 9 99000 1")]
    public async Task A_hidden_trade_off_the_tick_or_the_spread_is_left_out(string trade)
    {
        var (depth, tape, summary) = await OutcomeAsync(Check(Lobster($"1 1 5 100000 1; 1 2 5 101000 -1; {trade}")));

        Assert.Equal(("10x5 | 10.1x5", "", 1, 0), (depth, tape, summary.HiddenTrades, summary.PlayedHiddenTrades));
    }

    [Theory]
    [InlineData("4 2 4 100000 1", "10x11 9x7 |")]
    [InlineData("4 3 7 90000 1", "10x15 |")]
    public async Task A_fill_behind_the_head_of_the_queue_only_reduces_its_order(string fill, string expected)
    {
        var (depth, tape, summary) =
            await OutcomeAsync(Check(Lobster($"1 1 5 100000 1; 1 2 10 100000 1; 1 3 7 90000 1; {fill}")));

        Assert.Equal((expected, "", 1, 0), (depth, tape, summary.Fills, summary.SameFills));
    }

    [Fact]
    public async Task Orders_from_before_the_start_are_in_the_first_book_and_first_in_the_queue()
    {
        var run = await StepAsync(await StartAsync(), Check(Lobster(
            "1 50 5 100000 1; 2 7 3 100000 1; 4 8 2 100000 1; 4 7 4 100000 1; 3 7 10 100000 1; 4 50 1 100000 1")));

        Assert.Equal("10x24 |", await run.UpToRowAsync(1));
        Assert.Equal("10x4 |", await run.ToTheEndAsync());
        Assert.Equal(3, run.Summary.SameFills);
    }

    [Fact]
    public async Task An_order_added_out_of_view_enters_when_its_id_says()
    {
        var run = await StepAsync(await StartAsync(), Check(Lobster(
            "1 10 5 100000 1; 1 11 5 100000 1; 1 20 5 100000 1; 3 15 8 90000 1")));

        Assert.Equal("10x10 |", await run.UpToRowAsync(2));
        Assert.Equal("10x15 9x8 |", await run.UpToRowAsync(3));
    }

    [Fact]
    public async Task An_order_never_added_does_not_enter_while_the_other_side_was_at_its_price()
    {
        var run = await StepAsync(await StartAsync(), Check(Lobster(
            "1 10 5 100000 1; 3 10 5 100000 1; 1 11 1 90000 1; 4 2 8 100000 -1")));

        Assert.Equal("10x5 |", await run.UpToRowAsync(1));
        Assert.Equal("9x1 | 10x8", await run.UpToRowAsync(3));
    }

    [Fact]
    public async Task A_late_word_about_a_filled_order_does_not_make_a_second_one()
    {
        var (depth, tape, summary) =
            await OutcomeAsync(Check(Lobster("1 1 5 100000 1; 4 1 5 100000 1; 3 1 5 100000 1")));

        Assert.Equal(("|", "Sell 10x5", 1), (depth, tape, summary.UnknownOrders));
    }

    [Fact]
    public async Task An_order_that_left_out_of_view_is_removed_and_not_traded_with()
    {
        var (depth, tape, summary) = await OutcomeAsync(Check(Lobster("1 1 5 101000 -1; 1 2 3 102000 1")));

        Assert.Equal(("10.2x3 |", "", 1), (depth, tape, summary.StaleOrders));
    }

    [Fact]
    public async Task Such_an_order_goes_as_soon_as_it_is_out_of_view()
    {
        var run = await StepAsync(await StartAsync(), Check(
            Lobster("1 1 5 101000 -1; 1 2 3 100000 -1; 3 2 3 100000 -1; 1 3 9 103000 -1; 4 3 1 103000 -1"),
            "ACME_message_1.csv"));

        Assert.Equal("| 10x3", await run.UpToRowAsync(2));
        Assert.Equal(("| 10.3x8", 1), (await run.ToTheEndAsync(), run.Summary.SameFills));
    }

    [Fact]
    public async Task With_its_orderbook_file_the_best_levels_are_those_of_each_row()
    {
        Save(
            ("101000,40,100000,25\n101000,30,100000,25\n100500,7,100000,25\n101000,12,100000,25\n"
                + "101000,12,100000,5\n101000,12,-9999999999,0\n").Bytes().Gzipped(),
            "ACME_orderbook_1.csv.gz");
        var run = await StepAsync(await StartAsync(), Check(
            Lobster("1 50 5 100000 1; 4 3 10 101000 -1; 1 51 7 100500 -1; 3 51 7 100500 -1; 4 2 20 100000 1;"
                + "4 50 5 100000 1"),
            "ACME_message_1.csv"));

        Assert.Equal("10x25 | 10.1x40", await run.UpToRowAsync(1));
        Assert.Equal("10x25 | 10.05x7 10.1x30", await run.UpToRowAsync(3));
        Assert.Equal("10x25 | 10.1x12", await run.UpToRowAsync(4));
        Assert.Equal(("| 10.1x12", 3), (await run.ToTheEndAsync(), run.Summary.SameFills));
    }

    [Fact]
    public void An_orderbook_file_of_other_messages_is_refused()
    {
        var book = Save("101000,40,90000,25\n101000,40,90000,25\n".Bytes(), "ACME_orderbook_1.csv");

        var error = Assert.Throws<InputException>(() => Check(Lobster("1 1 5 100000 1"), "ACME_message_1.csv"));

        Assert.Equal(
            $"{book}:1: the row lacks the order that its message adds, so the two files do not match", error.Message);
    }

    [Theory]
    [InlineData("BRK.B_2012-06-21_0_1_message_5.csv", null, "BRK.B")]
    [InlineData(LobsterName, "MINE", "MINE")]
    [InlineData("flow.txt", "MINE", "MINE")]
    public void The_symbol_comes_from_the_name_unless_one_is_given(string name, string? given, string expected) =>
        Assert.Equal(expected, Check(Lobster("1 1 5 100000 1"), name, given).Symbol);
}
